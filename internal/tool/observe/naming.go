package observe

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/internal/base/source"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/modelfile"
)

// modelName names the model and its data. A brief name has no folders, so that it is the same wherever the run starts.
func (r *Request) modelName(brief bool) string {
	var names []string
	for _, file := range r.Files.Sources {
		names = append(names, file.Name)
	}
	if model := sourceInPaths(r.PathsFile); model != "" { // MiniZinc gives its FlatZinc a random name.
		names = []string{model}
	} else if modelfile.FromMiniZinc(names[0]) {
		names = []string{"minizinc"}
	}
	for i := 0; brief && i < len(names); i++ {
		names[i] = filepath.Base(names[i])
	}
	return strings.Join(names, " ")
}

// sourceInPaths returns the first model that a paths file of MiniZinc's mentions, or "".
func sourceInPaths(path string) string {
	const enough = 64 << 10
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, enough))
	if match := regexp.MustCompile(`\t([^\t\n|]+\.mzn)\|`).FindSubmatch(start); match != nil {
		return string(match[1])
	}
	return ""
}

// defaultRunName has what makes one run of a model differ from another.
func (r *Request) defaultRunName() string {
	words := []string{r.modelName(true)}
	if r.Goal != "" {
		words = append(words, r.Goal)
	}
	words = append(append(words, r.ModelFlags()...), r.SearchFlags()...)
	if r.TimeLimit > 0 {
		words = append(words, "-t", strconv.FormatInt(r.TimeLimit, 10))
	}
	return strings.Join(strings.Fields(strings.Join(append(words, r.dashedArguments()...), " ")), " ")
}

// commandLine leaves out the passwords in URLs, since it is sent away.
func (r *Request) commandLine() string {
	words, password := []string{"solve"}, regexp.MustCompile(`^((?:--[\w-]+=)?(?:\w+://)?[^\s/:@]*):[^\s/]*@`)
	for _, word := range r.Arguments {
		words = append(words, password.ReplaceAllString(word, "$1:xxxxx@"))
	}
	return terminal.CommandLine(words)
}

// sourceLines returns a function that gives a line of the model's files, without its indentation and any comment.
func (r *Request) sourceLines() func(blocks.Origin) string {
	lines := source.LinesOf(r.Files.Sources...)
	return func(at blocks.Origin) string {
		if r.Files.Language == modelfile.FlatZinc {
			return ""
		}
		line := lines.SingleSpaced(at.File, at.Line)
		if code, _, _ := strings.Cut(line, "%"); !strings.ContainsAny(code, `"'`) {
			line = strings.TrimSpace(code)
		}
		return strings.TrimPrefix(strings.TrimRight(line, ",;"), "constraint ")
	}
}

// traceLink says where a person can open a trace, or "" if that is not known.
func (r *Request) traceLink(endpoint, id string) string {
	const placeholder = "{id}"
	switch ui := cmp.Or(r.TraceUI, os.Getenv("DEMONSCOPE_OTLP_UI")); {
	case strings.Contains(ui, placeholder):
		return "open " + strings.ReplaceAll(ui, placeholder, id)
	case ui != "":
		return "open " + strings.TrimSuffix(ui, "/") + "/trace/" + id
	case regexp.MustCompile(`^(http://)?(localhost|127\.0\.0\.1)(:431[78]\b|$)`).MatchString(endpoint):
		return "if Jaeger runs on this machine, open http://localhost:16686/trace/" + id
	}
	return ""
}
