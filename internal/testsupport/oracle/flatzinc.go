package oracle

import (
	"math/big"
	"slices"
	"strings"

	"github.com/demonscope/demonscope/blocks"
)

var relations = map[string]string{"eq": "#=", "ne": `#\=`, "le": "#=<", "lt": "#<", "ge": "#>=", "gt": "#>"}

var functions = map[string]string{
	"int_plus": "+", "int_minus": "-", "int_negate": "-", "bool2int": "+", "int_times": "*",
	"int_div": "//", "int_mod": "rem", "int_max": "max", "int_min": "min", "int_abs": "abs",
}

// builtin judges a FlatZinc builtin, or one of the SICStus Prolog constraints
// that mean the same, and reports whether t is one.
func (j *judge) builtin(t blocks.Term) (holds, is bool) {
	name, args := t.Name(), t.Args()
	if t.Kind() != blocks.CompoundTerm || strings.HasPrefix(name, "#") {
		return false, false
	}
	if plain, half := strings.CutSuffix(name, "_imp"); half {
		holds, is = j.plainBuiltin(plain, args[:len(args)-1])
		return is && (!j.holds(args[len(args)-1]) || holds), is
	}
	plain, reified := strings.CutSuffix(name, "_reif")
	if last := len(args) - 1; slices.Contains([]string{"bool_or", "bool_and", "bool_xor", "array_bool_or", "array_bool_and", "array_bool_xor"}, name) {
		if args[0].Kind() == blocks.ListTerm {
			plain, reified = "array_"+strings.TrimPrefix(name, "array_"), last == 1
		} else {
			reified = last == 2
		}
	}
	if !reified {
		return j.plainBuiltin(plain, args)
	}
	holds, is = j.plainBuiltin(plain, args[:len(args)-1])
	return is && j.holds(args[len(args)-1]) == holds, is
}

func (j *judge) plainBuiltin(name string, args []blocks.Term) (holds, is bool) {
	if at := strings.LastIndex(name, "_"); at > 0 && relations[name[at+1:]] != "" {
		switch relation := relations[name[at+1:]]; name[:at] {
		case "int", "bool":
			return j.compare(j.value(args[0]), relation, j.value(args[1])), true
		case "int_lin", "bool_lin":
			return j.compare(j.sum(args[0].Args(), args[1].Args()), relation, j.value(args[2])), true
		}
	}
	if function, last := functions[name], len(args)-1; function != "" {
		return j.compare(j.value(blocks.Compound(function, args[:last]...)), "#=", j.value(args[last])), true
	}
	switch name {
	case "int_pow", "int_pow_fixed":
		if j.int(args[1]) < 0 && new(big.Int).Abs(j.value(args[0])).Cmp(big.NewInt(1)) > 0 {
			return j.int(args[2]) == 0, true
		}
		return j.compare(j.value(blocks.Compound("^", args[:2]...)), "#=", j.value(args[2])), true
	case "set_in":
		return j.within(j.int(args[0]), args[1]), true
	case "bool_not":
		return j.int(args[0]) != j.int(args[1]), true
	case "bool_or", "bool_and", "bool_xor":
		return j.plainBuiltin("array_"+name, []blocks.Term{blocks.List(args...)})
	case "array_bool_or":
		return j.countTrue(args[0]) > 0, true
	case "array_bool_and":
		return j.countTrue(args[0]) == len(args[0].Args()), true
	case "array_bool_xor":
		return j.countTrue(args[0])%2 == 1, true
	case "bool_clause":
		return j.countTrue(args[0])+len(args[1].Args())-j.countTrue(args[1]) > 0, true
	case "maximum", "array_int_maximum":
		return j.extreme(args, slices.Max), true
	case "minimum", "array_int_minimum":
		return j.extreme(args, slices.Min), true
	}
	if strings.Contains(name, "element") && len(args) >= 3 {
		index, list := j.int(args[0]), args[1].Args()
		return 1 <= index && index <= int64(len(list)) && j.int(list[index-1]) == j.int(args[2]), true
	}
	return false, false
}

func (j *judge) countTrue(list blocks.Term) (count int) {
	for _, item := range list.Args() {
		if j.holds(item) {
			count++
		}
	}
	return count
}

func (j *judge) extreme(args []blocks.Term, of func([]int64) int64) bool {
	var values []int64
	for _, item := range args[1].Args() {
		values = append(values, j.int(item))
	}
	return len(values) > 0 && of(values) == j.int(args[0])
}
