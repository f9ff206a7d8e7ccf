package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/google/pprof/profile"
)

// guideTime is the most that one run adds to the profile, in milliseconds, so that none outweighs the rest.
const guideTime = "1500"

// writeGuide makes the profile that guides Go's compiler. It leaves out the speed
// rows and the speed goals, so that they show what carries over to other models.
func (b *bench) writeGuide(out io.Writer, path string, instances []instance, goals []plainGoal) error {
	var profiles []*profile.Profile
	take := func(args ...string) error {
		taken, err := b.profileOf(append(args, "-t", guideTime))
		profiles = append(profiles, taken)
		return err
	}
	for _, row := range instances {
		if row.speed {
			continue
		}
		flat, err := b.flatten(row, b.ours(), b.solve)
		if err == nil {
			err = take(flat)
		}
		if err == nil {
			err = take(flat, "-f")
		}
		if err != nil {
			return err
		}
	}
	program, err := b.writePlainProgram()
	for i := 0; i < len(goals) && err == nil; i++ {
		err = take(program, "-g", goals[i].goal)
	}
	if err != nil {
		return err
	}
	merged, err := profile.Merge(profiles)
	if err != nil {
		return err
	}
	var packed bytes.Buffer
	if err := callsOf(merged).Write(&packed); err != nil {
		return err
	}
	_, _ = fmt.Fprintf(out, "%s: %d runs, %d kB\n", path, len(profiles), packed.Len()/1000)
	return os.WriteFile(path, packed.Bytes(), 0o644)
}

func (b *bench) profileOf(args []string) (*profile.Profile, error) {
	path := filepath.Join(b.work, "cpu.pprof")
	run := exec.Command(b.solve, args...)
	run.Env = append(os.Environ(), "DEMONSCOPE_CPU_PROFILE="+path)
	if output, err := run.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("solve %q: %w\n%s", args, err, output)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return profile.ParseData(data)
}

// callsOf keeps what the compiler reads, which is each sample's last call, and no path of this machine.
func callsOf(p *profile.Profile) *profile.Profile {
	for _, sample := range p.Sample {
		sample.Location = sample.Location[:min(len(sample.Location), 2)]
	}
	for _, location := range p.Location {
		location.Address, location.Mapping = 0, nil
	}
	for _, function := range p.Function {
		function.Filename = filepath.Base(function.Filename)
	}
	p.Mapping = nil
	return p.Compact()
}
