package outlet

import (
	"crypto/rand"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	dto "github.com/prometheus/client_model/go"
)

// An Identity tells a run's series from those of others in the same place, even of one with the same name.
type Identity struct{ model, run string }

// NewIdentity names a run that begins now.
func NewIdentity(model string) Identity {
	return Identity{model: model, run: time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:6])}
}

// Label gives every series the labels model and run.
func (id Identity) Label(gatherer prometheus.Gatherer) prometheus.Gatherer {
	return prometheus.GathererFunc(func() ([]*dto.MetricFamily, error) {
		families, err := gatherer.Gather()
		for _, family := range families {
			for _, metric := range family.Metric {
				metric.Label = append([]*dto.LabelPair{{Name: new("model"), Value: &id.model}, {Name: new("run"), Value: &id.run}}, metric.Label...)
			}
		}
		return families, err
	})
}
