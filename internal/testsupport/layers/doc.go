// Package layers has only tests. They keep the imports between the project's folders pointing one way.
package layers
