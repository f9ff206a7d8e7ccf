// Package release has the product's version.
package release

// Version is what the command, MiniZinc and the archives call this release.
const Version = "0.1.0"
