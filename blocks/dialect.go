package blocks

// A Dialect is the variant of its language that a model is read as. It decides how some constraints prune.
type Dialect struct {
	Name   string // sicstus3
	Reason string // What follows "because": "it calls domain/3".
	Origin Origin // Where the model shows that. It is empty if the reason is not in the model.
}

// String says which dialect it is, and why.
func (d Dialect) String() string {
	text := "the dialect is " + d.Name + ", because " + d.Reason
	if d.Origin.File == "" {
		return text
	}
	return text + " (" + d.Origin.String() + ")"
}
