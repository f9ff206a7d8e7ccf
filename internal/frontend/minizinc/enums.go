package minizinc

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/internal/frontend/flatzinc"
)

// enums asks the compiler for the model's enumerated types. It returns nil if there
// are none or the compiler does not tell, and names then show numbers.
func (w *Workspace) enums() *flatzinc.Enums {
	enums := &flatzinc.Enums{Members: map[string][]string{}, Of: map[string]string{}, Indexes: map[string][]string{}}
	var listing strings.Builder
	for _, enum := range w.declaredEnums() {
		enums.Of[enum] = enum
		fmt.Fprintf(&listing, `constraint trace("\n%s%s" ++ concat(["\t" ++ show(m) | m in %[2]s]) ++ "\n", true);`, marker, enum)
	}
	if listing.Len() == 0 {
		return nil
	}
	types := w.start("--model-types-only")
	unconstrained := (&Selector{outlines: w.outline(Items)}).rewrite(listing.String(), func(int, clause, string) string { return "true" })
	lines, _ := w.traced(w.lifetime, unconstrained)
	for _, fields := range lines {
		if members := fields[1:]; len(members) > 0 && !strings.HasPrefix(members[0], "to_enum(") {
			enums.Members[fields[0]] = members
		}
	}
	var listed struct {
		Types struct {
			Declarations map[string]declaredType `json:"vars"`
		} `json:"var_types"`
	}
	if types.wait() != nil || json.Unmarshal(types.stdout.Bytes(), &listed) != nil {
		return nil
	}
	for name, declared := range listed.Types.Declarations {
		declared.addTo(enums, name)
	}
	return enums
}

func (w *Workspace) declaredEnums() (names []string) {
	for _, file := range w.files {
		if file.isData() {
			continue
		}
		for _, rest := range tokenize(file.Text).split("enum")[1:] {
			names = append(names, rest[:min(len(rest), 1)].String())
		}
	}
	return names
}

type declaredType struct {
	Enum    string   `json:"enum_type"`
	Indexes []string `json:"dims"`
	// Fields is an object for a record, and a list for a tuple.
	Fields json.RawMessage `json:"field_types"`
}

func (t declaredType) addTo(enums *flatzinc.Enums, name string) {
	if t.Enum != "" {
		enums.Of[name] = t.Enum
	}
	enums.Indexes[name] = t.Indexes
	var named map[string]declaredType
	var numbered []declaredType
	if json.Unmarshal(t.Fields, &named) != nil {
		_ = json.Unmarshal(t.Fields, &numbered) // Any other type has none.
	}
	for field, inner := range named {
		inner.addTo(enums, name+"."+field)
	}
	for i, inner := range numbered {
		inner.addTo(enums, name+"."+strconv.Itoa(i+1))
	}
}
