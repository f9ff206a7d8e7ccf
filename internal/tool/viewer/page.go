package viewer

import (
	"crypto/sha256"
	_ "embed" // For the built page.
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
)

// pageVersion is that of the data in an exported page. The page holds the script that
// reads the data, so it opens whatever later releases do.
const pageVersion = 1

var (
	//go:embed built/viewer.js
	script string
	//go:embed built/viewer.css
	styles string
)

// pageData is what a page knows from the start.
type pageData struct {
	Format     string              `json:"format"`
	Version    int                 `json:"version"`
	Title      string              `json:"title"`
	Sources    []string            `json:"sources"`
	Plugins    []wirePlugin        `json:"plugins"`
	ValueNames map[string][]string `json:"valueNames,omitempty"`
	// IndexNames has, for each dimension of an array, the members of its enum in their order, or nothing.
	IndexNames    map[string][][]string `json:"indexNames,omitempty"`
	AnswersWishes bool                  `json:"answersWishes,omitempty"`
	Workers       int                   `json:"workers,omitempty"`
	Worker        int                   `json:"worker,omitempty"`
	// Answers, in an exported page, has what the server would say to each request, gzipped.
	Answers map[string][]byte `json:"answers,omitempty"`
	Start   *int64            `json:"start,omitempty"` // The number of the node that it opens at, if the user has chosen one.
	LeftOut []string          `json:"leftOut,omitempty"`
}

type wirePlugin struct {
	Name string `json:"name"`
	Code string `json:"code"`
}

func (s *Session) pageData() *pageData {
	data := &pageData{Format: "demonscope-page", Version: pageVersion, Title: s.options.Title, Sources: s.sources.names(), Plugins: []wirePlugin{}}
	for _, plugin := range s.options.Plugins {
		data.Plugins = append(data.Plugins, wirePlugin{plugin.Name, plugin.Text})
	}
	data.ValueNames, data.IndexNames = s.enumNames()
	data.Workers, data.Worker = s.options.Workers, s.options.Worker
	data.AnswersWishes = s.options.WhyNot != nil
	return data
}

// policy lets the page run its own script and its plug-ins, and talk to nothing but its server.
func (d *pageData) policy() string {
	server, hash := "'self'", sha256.Sum256([]byte(script))
	if d.Answers != nil {
		server = "'none'"
	}
	return fmt.Sprintf("default-src 'none'; script-src 'sha256-%s' blob:; style-src 'unsafe-inline'; img-src data: blob:; connect-src %s; base-uri 'none'; form-action 'none'",
		base64.StdEncoding.EncodeToString(hash[:]), server)
}

const icon = `data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'%3E%3Cpath d='M8 4 3.5 12M8 4l4 8' stroke='%23888'/%3E` +
	`%3Ccircle cx='8' cy='3.5' r='3' fill='%232f6fdf'/%3E%3Cpath d='M1 10h5v5H1z' fill='%23d93a3a'/%3E%3Cpath d='m12 8.5 3.7 3.7-3.7 3.7-3.7-3.7z' fill='%231b9e55'/%3E%3C/svg%3E`

func (d *pageData) write(out io.Writer) error {
	data, err := json.Marshal(d) // It escapes "<", so no text can end the element.
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="%s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s · Demonscope</title>
<link rel="icon" href="%s">
<style>%s</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">%s</script>
<script type="module">%s</script>
</html>
`, d.policy(), html.EscapeString(d.Title), icon, styles, data, script)
	return err
}
