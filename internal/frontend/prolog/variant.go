package prolog

import (
	"encoding/binary"
	"hash/fnv"
	"math"
)

// variantKey is the same for two terms exactly if they differ only in the names of their variables.
func (m *Machine) variantKey(t Term) string {
	k := keyWriter{machine: m}
	k.term(t, 0)
	return string(k.key)
}

type keyWriter struct {
	machine   *Machine
	key       []byte
	variables varSet
}

func (k *keyWriter) number(kind byte, n int64) { k.key = binary.AppendVarint(append(k.key, kind), n) }

func (k *keyWriter) text(kind byte, text string) {
	k.number(kind, int64(len(text)))
	k.key = append(k.key, text...)
}

func (k *keyWriter) term(t Term, depth int) {
	for links := (chain{}); ; {
		switch s := deref(t).(type) {
		case *Var:
			number, _ := k.variables.add(s)
			k.number('v', int64(number))
		case Int:
			k.number('i', int64(s))
		case BigInt:
			k.text('b', s.value.Text(16))
		case Float:
			k.number('f', int64(math.Float64bits(float64(s))))
		case Atom:
			k.text('a', s.String())
		case String:
			k.text('s', string(s))
		case *Struct:
			k.machine.follow(&links, s, depth)
			last := len(s.args) - 1
			k.number('c', int64(last))
			k.text('a', s.name.String())
			for _, arg := range s.args[:last] {
				k.term(arg, depth+1)
			}
			t = s.args[last]
			continue
		}
		return
	}
}

func hashOf(key string) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(key)) // It never fails.
	return hash.Sum64()
}

// A variantSet outlives backtracking. It is a Term only so that the library can pass it on.
type variantSet struct{ keys map[string]bool }

func (*variantSet) isTerm() {}

// add reports whether the key is new.
func (s *variantSet) add(key string) bool {
	known := s.keys[key]
	s.keys[key] = true
	return !known
}
