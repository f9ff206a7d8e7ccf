package minizinc

// What makes a conflict is often in the data. A compilation that posts nothing prints the values that some parts read.

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Evidence is what the data says about some parts.
type Evidence struct {
	// Data has the parameters that they mention, as in "crew = 4", and Domains those of their variables.
	Data, Domains []string
	// Remarks are sentences on what is plainly wrong.
	Remarks []string
	// Elements has, by part, the elements of arrays that it reads.
	Elements map[int][]string
}

const (
	// fewInstances of one clause show the elements that they read. More show the arrays.
	fewInstances = 12
	shownValues  = 24
)

// The kinds of line that the compilation prints. The next two fields are a clause and a key, or else a name and nothing.
const (
	elementLine = "element"
	remarkLine  = "remark"
	limitLine   = "limit"
	valueLine   = "value"
	domainLine  = "domain"
)

// printing returns a constraint that prints a line. The fields are MiniZinc strings.
func printing(kind string, fields ...string) string {
	return fmt.Sprintf(`trace("\n%s%s\t" ++ %s ++ "\n", true)`, marker, kind, strings.Join(fields, ` ++ "\t" ++ `))
}

func (c clause) printing(kind string, number int, text string) string {
	return printing(kind, fmt.Sprintf(`"%d"`, number), "show("+c.key()+")", text)
}

func quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

// Evidence asks for less if the compiler refuses the question, as it may for a type that the source does not reveal.
func (s *Selector) Evidence(ctx context.Context, parts []int) (Evidence, error) {
	choice, instances := Choice{Kept: make([]bool, len(s.Parts))}, map[int]int{}
	for _, i := range parts {
		choice.Kept[i] = true
		instances[s.Parts[i].clause]++
	}
	lines, err := s.askAbout(ctx, choice, instances, true)
	if err != nil && ctx.Err() == nil {
		lines, err = s.askAbout(ctx, choice, instances, false)
	}
	found := Evidence{Elements: map[int][]string{}}
	add := func(list []string, entry string) []string {
		if slices.Contains(list, entry) {
			return list
		}
		return append(list, entry)
	}
	// The compiler takes its items in an order of its own.
	slices.SortStableFunc(lines, func(a, b []string) int { return numberIn(a) - numberIn(b) })
	for _, fields := range lines {
		switch text := fields[len(fields)-1]; fields[0] {
		case elementLine:
			found.Elements[s.partIn(fields)] = add(found.Elements[s.partIn(fields)], text)
		case remarkLine:
			found.Remarks = add(found.Remarks, text)
		case valueLine:
			found.Data = add(found.Data, text)
		case domainLine:
			found.Domains = add(found.Domains, text)
		}
	}
	found.Remarks = slices.DeleteFunc(found.Remarks, func(remark string) bool { return remark == "" })
	found.Domains = joinDomains(found.Domains)
	return found, err
}

func numberIn(fields []string) int {
	number, _ := strconv.Atoi(fields[min(1, len(fields)-1)])
	return number
}

func (s *Selector) partIn(fields []string) int {
	key, _ := strconv.ParseInt(fields[min(2, len(fields)-1)], 10, 64)
	return s.index[[2]int64{int64(numberIn(fields)), key}]
}

// joinDomains lets the variables with one domain share an entry.
func joinDomains(entries []string) (joined []string) {
	for _, entry := range entries {
		name, domain, _ := strings.Cut(entry, " in ")
		i := slices.IndexFunc(joined, func(other string) bool { return strings.HasSuffix(other, " in "+domain) })
		if i < 0 {
			joined = append(joined, entry)
		} else {
			joined[i] = strings.Replace(joined[i], " in ", ", "+name+" in ", 1)
		}
	}
	return joined
}

// askAbout goes by how many instances of each clause are chosen. Unless it is thorough, it asks only about whole declarations.
func (s *Selector) askAbout(ctx context.Context, choice Choice, instances map[int]int, thorough bool) ([][]string, error) {
	chosen, m := s.chooser(choice), &mentions{declarations: s.declared, seen: map[string]bool{}}
	inputs := s.rewrite(checkFunctions, func(number int, c clause, _ string) string {
		if c.declaration != nil {
			if instances[number] > 0 {
				m.add(c.declaration, nil, nil)
			}
			return "int"
		} else if instances[number] == 0 {
			return "true"
		}
		questions, shown := []string{"true"}, map[int]bool{}
		if thorough {
			questions = append(questions, c.checks(number)...)
			questions = append(questions, s.askForElements(number, c, instances[number] <= fewInstances, shown)...)
		}
		m.add(c.tokens, c.locals(), shown)
		if instances[number] > 2 {
			m.later = append(m.later, c.generators...)
		}
		// As a number, a question that is undefined does not make the model fail, and so end the compilation.
		return chosen.guard(number, c, "0 <= bool2int("+strings.Join(questions, ") + bool2int(")+")")
	})
	inputs[len(inputs)-1].Text += chosen.sets.String() + m.questions(thorough)
	return s.model.traced(ctx, inputs)
}

// askForElements asks whether each index is in its array, and with values for the elements of parameters, whose tokens it notes as shown.
func (s *Selector) askForElements(number int, c clause, values bool, shown map[int]bool) (questions []string) {
	inner, locals := c.boundInside(), c.locals()
	isGuarded := c.has("->", "<-", "<->", `\/`, "→", "←", "↔", "∨", "xor", "if", "where", "exists", "not", "default", "bool2int")
	for i, name := range c.tokens {
		d := s.declared.at(c.tokens, i, locals)
		inside, _, isAccess := c.tokens[i+1:].group("[")
		indexes := inside.split(",")
		if d == nil || !isAccess || len(indexes) != len(d.indexes) || inside.has(".", "_") || inside.has(inner...) || s.declared.hasVariable(inside, locals) {
			continue
		}
		var fixed, within, texts, sets []string
		for k, index := range indexes {
			set := fmt.Sprintf("index_set_%dof%d(%s)", k+1, len(indexes), name.text)
			if len(indexes) == 1 {
				set = "index_set(" + name.text + ")"
			}
			fixed, within = append(fixed, fmt.Sprintf("is_fixed(%v)", index)), append(within, fmt.Sprintf("fix(%v) in %s", index, set))
			texts, sets = append(texts, fmt.Sprintf("show(fix(%v))", index)), append(sets, "show("+set+")")
		}
		element, inRange, outOfRange := quoted(name.text+"[")+" ++ "+strings.Join(texts, ` ++ "," ++ `)+` ++ "]"`, "true", "true"
		if values && !d.isVariable {
			inRange, shown[i] = c.printing(elementLine, number, fmt.Sprintf(`%s ++ " = " ++ show(fix(%s[%v]))`, element, name.text, inside)), true
		}
		if !isGuarded {
			outOfRange = c.printing(remarkLine, number, `"The element " ++ `+element+` ++ " is outside " ++ `+strings.Join(sets, ` ++ " × " ++ `)+` ++ ", which makes its constraint false."`)
		}
		if inRange != outOfRange {
			questions = append(questions, fmt.Sprintf("if not (%s) then true elseif %s then %s else %s endif", strings.Join(fixed, ` /\ `), strings.Join(within, ` /\ `), inRange, outOfRange))
		}
	}
	return questions
}

// locals are the names that hide a declaration anywhere in the clause.
func (c clause) locals() []string { return slices.Concat(c.loops, c.boundInside()) }

// boundInside returns the names that a generator or a let inside some source may declare.
func (ts tokens) boundInside() (names []string) {
	var open []int // The brackets around the token at hand.
	for i, t := range ts {
		for len(open) > 0 && open[len(open)-1]+ts[open[len(open)-1]].span < i {
			open = open[:len(open)-1]
		}
		if t.span > 0 {
			open = append(open, i)
		}
		if t.text == ":" && i+1 < len(ts) {
			names = append(names, ts[i+1].text)
		}
		if t.text != "in" && t.text != "∈" && t.text != "=" || len(open) == 0 || !ts.mayGenerate(open[len(open)-1], i) {
			continue
		}
		for k := i - 1; k > 0 && isName(ts[k]) && ts[k-1:k].has(",", "(", "|"); k -= 2 {
			names = append(names, ts[k].text)
			if ts[k-1].text != "," {
				break
			}
		}
	}
	return names
}

// mayGenerate reports whether a place in a bracket is after the bar of a comprehension, or in the first of two pairs of parentheses.
func (ts tokens) mayGenerate(bracket, at int) bool {
	after := bracket + ts[bracket].span + 1
	return ts[bracket+1:at].index("|") >= 0 || ts[bracket].text == "(" && after < len(ts) && ts[after].text == "("
}

// checkFunctions say what is plainly wrong with a global constraint, from the declared domains alone. They say nothing of optional variables.
const checkFunctions = `
function string: demonscope_overrun(string: work, int: needed, array[int] of var int: s, array[int] of var int: d, int: height) =
  if length(s) = 0 \/ exists(i in index_set(s))(not has_bounds(s[i]) \/ not has_bounds(d[i])) then "" else
    let { int: window = max(i in index_set(s))(ub(s[i]) + ub(d[i])) - lb_array(s) } in
    if needed <= height * window then "" else
      "The tasks need \(needed) \(work) in all, but their domains leave only " ++ if height = 1 then "" else "\(height) × \(window) = " endif ++ "\(height * window)."
    endif
  endif;
function string: demonscope_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b, string: name, array[int] of string: tasks) =
  if not has_bounds(b) \/ exists(i in index_set(r))(not has_bounds(r[i]) \/ not has_bounds(d[i])) then "" else
    let { array[int] of int: high = [i | i in index_set(r) where lb(d[i]) > 0 /\ lb(r[i]) > ub(b)] } in
    if length(high) = 0 then demonscope_overrun("units of work", sum(i in index_set(r))(lb(d[i]) * lb(r[i])), s, d, ub(b)) else
      "Task " ++ tasks[high[1] - min(index_set(r)) + 1] ++ " needs \(lb(r[high[1]])), and " ++ name ++ " is " ++ if is_fixed(b) then "" else "at most " endif ++ "\(ub(b))."
    endif
  endif;
function string: demonscope_cumulative(array[int] of var opt int: s, array[int] of var int: d, array[int] of var int: r, var int: b, string: name, array[int] of string: tasks) = "";
function string: demonscope_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  if forall(x in d)(has_bounds(x)) then demonscope_overrun("units of time", sum(x in d)(lb(x)), s, d, 1) else "" endif;
function string: demonscope_disjunctive(array[int] of var opt int: s, array[int] of var int: d) = "";
function string: demonscope_different(array[int] of var int: xs) =
  if length(xs) > 0 /\ forall(x in xs)(has_bounds(x)) then
    let { int: values = card(dom_array(xs)) } in
    if length(xs) > values then "There are \(length(xs)) variables that must differ, and only \(values) values for them." else "" endif
  else "" endif;
function string: demonscope_different(array[int] of var opt int: xs) = "";
function string: demonscope_different(array[int] of var set of int: xs) = "";
`

func (c clause) checks(number int) []string {
	var check string
	if a := argumentsOf(c.tokens, "cumulative"); len(a) == 4 {
		name := "the capacity"
		if slices.ContainsFunc(a[3], isName) && !a[3].has(c.loops...) {
			name = a[3].String()
		}
		check = fmt.Sprintf("demonscope_cumulative(%v, %v, %v, %v, %s, %s)", a[0], a[1], a[2], a[3], quoted(name), namesOfItems(a[0]))
	} else if a := argumentsOf(c.tokens, "disjunctive", "disjunctive_strict"); len(a) == 2 {
		check = fmt.Sprintf("demonscope_disjunctive(%v, %v)", a[0], a[1])
	} else if a := argumentsOf(c.tokens, "all_different", "alldifferent"); len(a) == 1 && a[0].index("in") < 0 {
		check = fmt.Sprintf("demonscope_different(array1d(%v))", a[0])
	} else {
		return nil
	}
	return []string{c.printing(remarkLine, number, check)}
}

// namesOfItems returns a list of strings: the indexes of an array, or the values of the loop variables in a comprehension.
func namesOfItems(array tokens) string {
	inside, rest, isList := array.group("[")
	bar := inside.index("|")
	if loops := loopsOf(inside[bar+1:]); isList && len(rest) == 0 && bar > 0 && len(loops) > 0 {
		return fmt.Sprintf(`[show(%s) | %v]`, strings.Join(loops, `) ++ "," ++ show(`), inside[bar+1:])
	}
	return fmt.Sprintf("[show(demonscope_i) | demonscope_i in index_set(%v)]", array)
}

// mentions gathers the declarations that some source leads to, the nearest first.
type mentions struct {
	declarations
	seen  map[string]bool
	found []string
	later []tokens
}

// add passes over the tokens whose values are shown in another way.
func (m *mentions) add(ts tokens, locals []string, shown map[int]bool) {
	for i, t := range ts {
		d := m.at(ts, i, locals)
		if d == nil {
			continue
		} else if shown[i] { // What it is computed from may be the data that is wrong.
			m.later = append(m.later, d.value)
			continue
		}
		if d.isVariable && (i+1 == len(ts) || ts[i+1].text != "[") {
			m.later = append(m.later, d.indexes...)
		}
		if m.seen[t.text] {
			continue
		}
		m.seen[t.text], m.later = true, append(m.later, d.value)
		if d.isVariable {
			m.later = append(m.later, d.element)
		}
		if !d.isCallable {
			m.found = append(m.found, t.text)
		}
	}
}

// questions returns items that print the values and the domains.
func (m *mentions) questions(thorough bool) string {
	const most = 40
	for _, name := range m.names { // The domain of a variable that is defined by those mentioned restricts them too.
		if d := m.byName[name]; d.isVariable && d.hasDomain() && d.value.has(m.found...) && m.hasVariable(d.value, nil) {
			m.later = append(m.later, tokens{{text: name}, {text: "["}})
		}
	}
	for ; len(m.later) > 0 && len(m.found) < most; m.later = m.later[1:] {
		m.add(m.later[0], m.later[0].boundInside(), nil)
	}
	var items strings.Builder
	for i, name := range m.found {
		d, rank := m.byName[name], i
		switch kind, text := d.question(name); {
		case text == "" || !thorough && (d.isVariable || d.indexes != nil):
		case kind == valueLine && d.indexes != nil: // A long array must not crowd out the rest.
			fmt.Fprintf(&items, "constraint %s;\n", printing(kind, fmt.Sprintf("show(%d + %d * bool2int(length(%s) > %d))", rank, len(m.found), name, shownValues), text))
		default:
			fmt.Fprintf(&items, "constraint %s;\n", printing(kind, fmt.Sprintf(`"%d"`, rank), text))
		}
	}
	return items.String()
}

func (d *declared) hasDomain() bool {
	return len(d.element) > 0 && d.element.index("int", "bool", "float", "set", "opt", "any", "record", "tuple", "array", "var") < 0
}

// question returns a MiniZinc string for a parameter's value or a variable's domain, or "".
func (d *declared) question(name string) (kind, text string) {
	switch {
	case d.isVariable && (!d.hasDomain() || d.isAliased):
		return "", ""
	case d.isVariable && slices.ContainsFunc(d.element, isName):
		return domainLine, fmt.Sprintf("%s ++ show(%v)", quoted(name+" in "+d.element.String()+" = "), d.element)
	case d.isVariable:
		return domainLine, quoted(name + " in " + d.element.String())
	case d.indexes == nil:
		return valueLine, fmt.Sprintf("%s ++ show(%s)", quoted(name+" = "), name)
	}
	return valueLine, fmt.Sprintf(`%s ++ join(", ", [show(array1d(%s)[demonscope_i]) | demonscope_i in 1..if length(%[2]s) > %d then 6 else length(%[2]s) endif]) ++ `+
		`if length(%[2]s) > %[3]d then ", … (\(length(%[2]s)) in all)]" else "]" endif`, quoted(name+" = ["), name, shownValues)
}

// Limits returns the limit of each of the parts that has an integer for one.
func (s *Selector) Limits(ctx context.Context, parts []int) (map[int]int64, error) {
	choice := Choice{Kept: make([]bool, len(s.Parts))}
	for _, i := range parts {
		choice.Kept[i] = s.clauses[s.Parts[i].clause].limit.tokens != nil
	}
	chosen := s.chooser(choice)
	inputs := s.rewrite("", func(number int, c clause, _ string) string {
		if c.declaration != nil {
			return "int"
		} else if len(chosen.keys[number]) == 0 {
			return "true"
		}
		return chosen.guard(number, c, fmt.Sprintf("0 <= bool2int(if is_fixed(%v) then %s else true endif)", c.limit.tokens, c.printing(limitLine, number, fmt.Sprintf("show(fix(%v))", c.limit.tokens))))
	})
	inputs[len(inputs)-1].Text += chosen.sets.String()
	lines, err := s.model.traced(ctx, inputs)
	limits := map[int]int64{}
	for _, fields := range lines {
		if value, err := strconv.ParseInt(fields[len(fields)-1], 10, 64); err == nil && fields[0] == limitLine {
			limits[s.partIn(fields)] = value
		}
	}
	return limits, err
}
