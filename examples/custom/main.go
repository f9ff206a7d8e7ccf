// Custom is a Go model with a constraint of its own, which is traced like the built-in ones.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/demonscope/demonscope/blocks"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/search"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	writer, writerErr := blocks.NewWriter(os.Stdout, blocks.Text)
	selector, selectorErr := blocks.ParseSelector("constraint(apart) and (begin_prune or prune_because)")
	if err := errors.Join(writerErr, selectorErr); err != nil {
		return err
	}
	store := fd.NewStore(fd.Options{Handler: selector.Filter(writer)})
	north, south := store.Int("north", 4, 5), store.Int("south", 1, 9)
	store.Post(Apart(north, south, 3))

	channels, err := search.Best(context.Background(), store, []fd.Var{north, south})
	if err = errors.Join(err, writer.Flush()); err == nil {
		fmt.Println("channels:", channels.Values)
	}
	return err
}
