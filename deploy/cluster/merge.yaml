# Prints the answer of job.yaml's shards to its log, and writes their profile to all.pprof.
apiVersion: batch/v1
kind: Job
metadata:
  name: demonscope-merge
spec:
  backoffLimit: 0
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsUser: 65534
        fsGroup: 65534
      containers:
        - name: solve
          image: demonscope
          imagePullPolicy: IfNotPresent
          workingDir: /work
          command: [solve]
          args: [merge, results, --output, all.pprof]
          volumeMounts:
            - name: work
              mountPath: /work
      volumes:
        - name: work
          persistentVolumeClaim:
            claimName: demonscope-work
