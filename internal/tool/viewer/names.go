package viewer

import "strings"

// This file has what the page needs to show a model's arrays as they were declared.

// enumNames has the members behind the values of each declaration, and behind each of its indexes.
func (s *Session) enumNames() (values map[string][]string, indexes map[string][][]string) {
	if s.options.Enums == nil {
		return nil, nil
	}
	enums := s.options.Enums()
	if enums == nil {
		return nil, nil
	}
	values, indexes = map[string][]string{}, map[string][][]string{}
	for declaration, enum := range enums.Of {
		values[declaration] = enums.Members[enum]
	}
	for array, dimensions := range enums.Indexes {
		for _, enum := range dimensions {
			indexes[array] = append(indexes[array], enums.Members[enum])
		}
	}
	return values, indexes
}

// A wireSynonym is an element of an array that the compiler has replaced by another variable, or else by a value.
type wireSynonym struct {
	Name  string    `json:"name"`
	Of    string    `json:"of,omitempty"`
	Value wireValue `json:"value"`
}

func (s *Session) synonyms() []wireSynonym {
	found := []wireSynonym{}
	if s.options.Synonyms == nil || !s.HasPosted() {
		return found
	}
	for _, synonym := range s.options.Synonyms() {
		if strings.HasSuffix(synonym.Name, "]") {
			found = append(found, wireSynonym{synonym.Name, synonym.Of, wireValue(synonym.Value)})
		}
	}
	return found
}
