// Package manual has only tests. They run the commands that the README and docs/ show, and follow their links.
package manual
