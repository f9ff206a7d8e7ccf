package prolog

import (
	"hash/maphash"
	"math"
	"slices"
)

// An indexKey sums up an argument. Terms with different keys, neither zero, do not unify.
type indexKey struct {
	name   Atom
	number int64
}

var (
	intKeyName    = atom("$integer")
	floatKeyName  = atom("$float")
	stringKeyName = atom("$string")
	stringKeySeed = maphash.MakeSeed()
)

func firstKey(args []Term) indexKey {
	if len(args) == 0 {
		return indexKey{}
	}
	return keyOf(args[0])
}

func keyOf(t Term) indexKey {
	t = deref(t)
	if s, isStruct := t.(*Struct); isStruct {
		return indexKey{s.name, int64(len(s.args))}
	}
	switch t := t.(type) {
	case Atom:
		return indexKey{t, 0}
	case Int:
		return indexKey{intKeyName, int64(t)}
	case BigInt:
		return indexKey{intKeyName, int64(t.value.Bits()[0])}
	case Float:
		return indexKey{floatKeyName, int64(math.Float64bits(math.Abs(float64(t))))} // -0.0 unifies with 0.0.
	case String:
		return indexKey{stringKeyName, int64(maphash.String(stringKeySeed, string(t)))}
	}
	return indexKey{}
}

func (c *clause) keyAt(position int) indexKey {
	if position == 0 {
		return c.key
	}
	return c.head[position].key()
}

// An argument is indexed by a map if there are many clauses, unless many are open: each of those is in every bucket.
const (
	linearSearchLimit = 8
	maxOpenClauses    = 64
	maxIndexed        = 4 // Of the first arguments.
)

// An argumentIndex has the clauses for each key of one argument.
type argumentIndex struct {
	// buckets is nil until it is needed. The bucket of the zero key has the open clauses, and is what a new bucket starts from.
	buckets map[indexKey]*clauseList
	counted bool
	open    int // How many clauses have a variable there, once counted.
}

// candidates returns the clauses that may match args, whose first has the given key, and some that may not.
func (d *definition) candidates(first indexKey, args []Term) []*clause {
	if all := d.clauses.all(); len(all) <= linearSearchLimit {
		return all
	}
	return d.narrowest(first, args)
}

// narrowest goes on to later arguments while the earlier ones leave many clauses.
func (d *definition) narrowest(key indexKey, args []Term) []*clause {
	best := d.clauses.all()
	for position := 0; position < min(len(args), maxIndexed) && len(best) > linearSearchLimit; position++ {
		if position > 0 {
			key = keyOf(args[position])
		}
		if key == (indexKey{}) {
			continue
		}
		if buckets := d.bucketsAt(position); buckets != nil {
			bucket := buckets[key]
			if bucket == nil {
				bucket = buckets[indexKey{}]
			}
			if len(bucket.all()) < len(best) {
				best = bucket.all()
			}
		}
	}
	return best
}

func (d *definition) bucketsAt(position int) map[indexKey]*clauseList {
	for position >= len(d.indexes) {
		d.indexes = append(d.indexes, argumentIndex{})
	}
	index := &d.indexes[position]
	if !index.counted {
		for _, c := range d.clauses.all() {
			if c.erasedAt == 0 && c.keyAt(position) == (indexKey{}) {
				index.open++
			}
		}
		index.counted = true
	}
	if index.buckets == nil && index.open <= maxOpenClauses {
		index.buckets = map[indexKey]*clauseList{{}: {}}
		for _, c := range d.clauses.all() {
			if c.erasedAt == 0 {
				index.file(c.keyAt(position), c, false)
			}
		}
	}
	return index.buckets
}

func (x *argumentIndex) file(key indexKey, c *clause, atFront bool) {
	if key == (indexKey{}) {
		for _, bucket := range x.buckets {
			bucket.add(c, atFront)
		}
		return
	}
	bucket := x.buckets[key]
	if bucket == nil {
		single := &struct {
			clauseList
			room [1]*clause
		}{}
		bucket, single.buffer = &single.clauseList, single.room[:0]
		if x.open > 0 {
			bucket.buffer = slices.Clone(x.buckets[indexKey{}].all())
		}
		x.buckets[key] = bucket
	}
	bucket.add(c, atFront)
}

func (x *argumentIndex) add(key indexKey, c *clause, atFront bool) {
	if x.counted && key == (indexKey{}) {
		x.open, x.buckets = x.open+1, nil
	} else if x.buckets != nil {
		x.file(key, c, atFront)
	}
}

func (x *argumentIndex) noteErased(key indexKey) {
	if x.counted && key == (indexKey{}) {
		x.open, x.buckets = x.open-1, nil
	} else if bucket := x.buckets[key]; bucket != nil {
		bucket.noteErased()
		if len(bucket.all()) == 0 {
			delete(x.buckets, key)
		}
	}
}
