package launch

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/demonscope/demonscope/internal/base/outfile"
	"github.com/demonscope/demonscope/internal/base/terminal"
	"github.com/demonscope/demonscope/internal/frontend/ending"
)

// Export runs the model and writes its page, also if the run was stopped or has met an error, as far as it came.
// It returns how the run has ended, and its own error.
func (v *Viewing) Export(ctx context.Context, out io.Writer) (outcome, err error) {
	outcome = v.solve(ctx)
	if !ending.IsAnswer(outcome) && !v.session.HasPosted() {
		return outcome, nil
	}
	if time.Since(v.settings.Started) > 3*time.Second {
		terminal.Note(v.settings.Stderr, "the model runs again, to record the nodes for the page")
	}
	var page bytes.Buffer
	leftOut, err := v.session.Export(ctx, &page, int(v.PageSize), v.Node)
	if err == nil {
		err = v.write(out, page.Bytes())
	}
	if err != nil {
		return nil, fmt.Errorf("the page was not written: %w", err)
	}
	terminal.Note(v.settings.Stderr, "wrote %s, %s", v.Page, humanize.IBytes(uint64(page.Len())))
	v.listSources()
	if len(leftOut) > 0 {
		terminal.Note(v.settings.Stderr, "%s See --max-page-size and --node.", strings.Join(leftOut, " "))
	}
	return outcome, nil
}

func (v *Viewing) write(out io.Writer, page []byte) error {
	if v.Page != "-" {
		return outfile.Write(v.Page, page, 0o644)
	}
	_, err := out.Write(page)
	return err
}
