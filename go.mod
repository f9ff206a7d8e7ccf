module github.com/demonscope/demonscope

go 1.26.8

require (
	github.com/agnivade/levenshtein v1.2.2
	golang.org/x/text v0.44.0
	pgregory.net/rapid v1.3.0
)
