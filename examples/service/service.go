package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"github.com/demonscope/demonscope/examples/roster/ward"
	"github.com/demonscope/demonscope/explain"
	"github.com/demonscope/demonscope/fd"
	"github.com/demonscope/demonscope/fd/constraint"
	"github.com/demonscope/demonscope/fd/search"
	"github.com/demonscope/demonscope/telemetry"
)

// The limits on the size of a request.
const (
	maxBytes                      = 64 << 10
	maxNurses, maxDays, maxWeight = 40, 56, 1000
)

type service struct {
	provider  trace.TracerProvider
	metrics   *telemetry.Metrics
	gate      *gate
	timeLimit time.Duration // For all the solving that one request takes.
}

// An answer has a roster unless the status is infeasible or unknown.
type answer struct {
	Status  string           `json:"status"`
	Cost    int64            `json:"cost"`
	Bound   int64            `json:"bound"`
	Shifts  [][]int64        `json:"shifts,omitempty"`
	Denied  map[string]int64 `json:"denied,omitempty"`
	Why     string           `json:"why,omitempty"`
	Verdict *explain.Verdict `json:"verdict,omitempty"`
	TraceID string           `json:"trace_id"`
}

func newService(provider trace.TracerProvider, registry *prometheus.Registry, gate *gate, timeLimit time.Duration) (http.Handler, error) {
	metrics, err := telemetry.NewMetrics(registry)
	s, routes := service{provider, metrics, gate, timeLimit}, http.NewServeMux()
	routes.Handle("POST /roster", s)
	routes.Handle("POST /why-not/{nurse}/{day}/{shift}", s)
	routes.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{EnableOpenMetrics: true}))
	return routes, err
}

func (s service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	ctx := propagation.TraceContext{}.Extract(r.Context(), propagation.HeaderCarrier(r.Header))
	ctx, span := s.provider.Tracer("rosters").Start(ctx, r.Pattern, trace.WithSpanKind(trace.SpanKindServer))
	defer span.End()
	asked, err := read(w, r)
	if _, isLarge := errors.AsType[*http.MaxBytesError](err); isLarge {
		http.Error(w, fmt.Sprintf("a request may have at most %d bytes", maxBytes), http.StatusRequestEntityTooLarge)
		return
	} else if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	if !s.gate.enter(ctx) {
		w.Header().Set("Retry-After", "1")
		http.Error(w, "too many rosters are being solved; try again in a moment", http.StatusTooManyRequests)
		return
	}
	found, err := s.solve(ctx, asked)
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	found.TraceID = span.SpanContext().TraceID().String()
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(found) // The client may have gone.
}

type request struct {
	ward   ward.Ward
	whyNot *ward.Wish // Nil unless the request asks that.
	detail bool
}

func read(w http.ResponseWriter, r *http.Request) (asked request, err error) {
	decoder := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBytes))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&asked.ward); err != nil {
		return asked, fmt.Errorf("the body is not a ward: %w", err)
	}
	checked := asked.ward
	if r.PathValue("nurse") != "" {
		wish := &ward.Wish{}
		if _, err := fmt.Sscanf(r.URL.Path+"\n", "/why-not/%d/%d/%d\n", &wish.Nurse, &wish.Day, &wish.Shift); err != nil {
			return asked, errors.New("the nurse, the day and the shift must be numbers")
		}
		asked.whyNot, checked.Wishes = wish, append(slices.Clip(checked.Wishes), *wish)
	}
	isHeavy := func(wish ward.Wish) bool { return wish.Weight > maxWeight }
	switch {
	case checked.Nurses > maxNurses || checked.Days > maxDays || slices.ContainsFunc(checked.Wishes, isHeavy):
		return asked, fmt.Errorf("a ward may have at most %d nurses, %d days and a weight of %d", maxNurses, maxDays, maxWeight)
	case min(checked.Nurses, checked.Days) < 1:
		return asked, fmt.Errorf("a ward cannot have %d nurses and %d days", checked.Nurses, checked.Days)
	case slices.Min(checked.Cover[:]) < 0 || slices.Max(checked.Cover[:]) > maxNurses:
		return asked, fmt.Errorf("a shift may need from 0 to %d nurses", maxNurses)
	}
	asked.detail = r.URL.Query().Has("detail")
	return asked, checked.Check()
}

// solve leaves the gate before the answer is written, so that a slow client holds up nobody.
func (s service) solve(ctx context.Context, asked request) (answer, error) {
	defer s.gate.leave()
	ctx, cancel := context.WithTimeout(ctx, s.timeLimit)
	defer cancel()
	solving, stopSolving := context.WithTimeout(ctx, s.timeLimit/2) // The rest is for explaining.
	defer stopSolving()

	// A summary costs a request next to nothing. Blocks are recorded only for one that asks.
	run := telemetry.Start(ctx, telemetry.Options{Model: "roster", TracerProvider: s.provider, Metrics: s.metrics, Summary: !asked.detail})
	store := fd.NewStore(run.Instrument(fd.Options{}))
	shifts := asked.ward.Post(store)
	result, err := search.Solve(solving, store)
	run.End(result.Outcome())

	found := answer{Status: result.Status.String(), Cost: result.Objective, Bound: result.Bound, Denied: result.Costs}
	for i := 0; i < len(shifts) && result.Solved(); i++ {
		found.Shifts = append(found.Shifts, result.Values(shifts[i]))
	}
	switch wish := asked.whyNot; {
	case err != nil:
	case result.Status == search.Infeasible:
		found.Why, err = conflictOf(ctx, result)
	case wish != nil && result.Solved():
		found.Verdict, err = explain.WhyNot(ctx, result, constraint.Eq(shifts[wish.Nurse][wish.Day], wish.Shift), explain.WhyNotOptions{})
		if err == nil {
			found.Why = found.Verdict.String()
		}
	}
	return found, err
}

func conflictOf(ctx context.Context, result *search.Result) (string, error) {
	diagnosis, err := explain.ConflictOf(ctx, result, explain.ConflictOptions{})
	switch {
	case err == nil:
		return diagnosis.String(), nil
	case errors.Is(err, context.DeadlineExceeded):
		return "The time ran out before the conflict was found.", nil
	}
	return "", err
}
