# Searches model.fzn in eight shards, and leaves a result file for each in the folder results.
# Both are on the volume demonscope-work, which all nodes must be able to mount at once. See docs/cluster.md.
apiVersion: batch/v1
kind: Job
metadata:
  name: demonscope-shards
spec:
  completionMode: Indexed
  completions: 8 # The same number as in --shard.
  parallelism: 8
  backoffLimitPerIndex: 3
  podFailurePolicy:
    rules:
      - action: Ignore # An eviction is not the shard's fault.
        onPodConditions:
          - type: DisruptionTarget
      - action: FailJob # No retry mends wrong usage.
        onExitCodes:
          operator: In
          values: [2]
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      securityContext:
        runAsUser: 65534
        fsGroup: 65534
      containers:
        - name: solve
          image: demonscope # Build it from the Dockerfile, and name it as your registry does.
          imagePullPolicy: IfNotPresent
          workingDir: /work
          command: [solve]
          args: [model.fzn, --all-solutions, --shard, auto/8, --results, results, --spans, "500"]
          resources:
            requests:
              cpu: "1"
              memory: 1Gi
          volumeMounts:
            - name: work
              mountPath: /work
      volumes:
        - name: work
          persistentVolumeClaim:
            claimName: demonscope-work
