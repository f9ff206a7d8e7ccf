package encode

// This is the conversion of OpenTelemetry's Prometheus bridge, for the three types that the solver has.
// That bridge feeds only the SDK's exporters, which write no JSON and cannot share our transport.

import (
	"encoding/base64"
	"encoding/hex"
	"math"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	dto "github.com/prometheus/client_model/go"
	commonpb "go.opentelemetry.io/proto/otlp/common/v1"
	metricspb "go.opentelemetry.io/proto/otlp/metrics/v1"
	resourcepb "go.opentelemetry.io/proto/otlp/resource/v1"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/demonscope/demonscope/telemetry/internal/otlp"
)

const cumulative = metricspb.AggregationTemporality_AGGREGATION_TEMPORALITY_CUMULATIVE

// Metrics encodes what a registry has gathered.
type Metrics struct {
	gatherer prometheus.Gatherer
	json     bool
	process  *resourcepb.Resource
	started  uint64
}

// NewMetrics starts the cumulative counts' period now.
func NewMetrics(gatherer prometheus.Gatherer, json bool) *Metrics {
	b := &Metrics{gatherer: gatherer, json: json, process: &resourcepb.Resource{}, started: uint64(time.Now().UnixNano())}
	for _, a := range otlp.NewResource().Attributes() {
		b.process.Attributes = append(b.process.Attributes, otlpLabel(string(a.Key), a.Value.AsString()))
	}
	return b
}

func otlpLabel(name, value string) *commonpb.KeyValue {
	return &commonpb.KeyValue{Key: validText(name), Value: &commonpb.AnyValue{Value: &commonpb.AnyValue_StringValue{StringValue: validText(value)}}}
}

// Request has the counts so far. MetricsData is encoded as a request is.
func (b *Metrics) Request() ([]byte, error) {
	families, err := b.gatherer.Gather()
	if err != nil {
		return nil, err
	}
	scope, now := &metricspb.ScopeMetrics{Scope: &commonpb.InstrumentationScope{Name: otlp.ScopeName}}, uint64(time.Now().UnixNano())
	for _, family := range families {
		scope.Metrics = append(scope.Metrics, b.metric(family, now))
	}
	data := &metricspb.MetricsData{ResourceMetrics: []*metricspb.ResourceMetrics{{Resource: b.process, ScopeMetrics: []*metricspb.ScopeMetrics{scope}}}}
	if b.json {
		return protojson.MarshalOptions{UseEnumNumbers: true}.Marshal(data)
	}
	return proto.Marshal(data)
}

func (b *Metrics) metric(family *dto.MetricFamily, now uint64) *metricspb.Metric {
	var numbers []*metricspb.NumberDataPoint
	var histograms []*metricspb.HistogramDataPoint
	for _, m := range family.Metric {
		var labels []*commonpb.KeyValue
		for _, label := range m.Label {
			labels = append(labels, otlpLabel(label.GetName(), label.GetValue()))
		}
		if m.Histogram != nil {
			point := b.histogram(m.Histogram)
			point.Attributes, point.StartTimeUnixNano, point.TimeUnixNano = labels, b.started, now
			histograms = append(histograms, point)
			continue
		}
		numbers = append(numbers, &metricspb.NumberDataPoint{
			Attributes: labels, StartTimeUnixNano: b.started, TimeUnixNano: now, Exemplars: b.exemplars(m.Counter.GetExemplar()),
			Value: &metricspb.NumberDataPoint_AsDouble{AsDouble: m.Counter.GetValue() + m.Gauge.GetValue()}, // Only one is there.
		})
	}
	metric := &metricspb.Metric{Name: family.GetName(), Description: family.GetHelp()}
	switch family.GetType() {
	case dto.MetricType_HISTOGRAM:
		metric.Data = &metricspb.Metric_Histogram{Histogram: &metricspb.Histogram{DataPoints: histograms, AggregationTemporality: cumulative}}
	case dto.MetricType_COUNTER:
		metric.Data = &metricspb.Metric_Sum{Sum: &metricspb.Sum{DataPoints: numbers, AggregationTemporality: cumulative, IsMonotonic: true}}
	default:
		metric.Data = &metricspb.Metric_Gauge{Gauge: &metricspb.Gauge{DataPoints: numbers}}
	}
	return metric
}

// histogram counts each value in one bucket, where Prometheus counts it in all from that one on.
func (b *Metrics) histogram(h *dto.Histogram) *metricspb.HistogramDataPoint {
	point := &metricspb.HistogramDataPoint{Count: h.GetSampleCount(), Sum: h.SampleSum}
	var below uint64
	for _, bucket := range h.Bucket {
		point.Exemplars = append(point.Exemplars, b.exemplars(bucket.Exemplar)...)
		if !math.IsInf(bucket.GetUpperBound(), 1) {
			point.ExplicitBounds = append(point.ExplicitBounds, bucket.GetUpperBound())
			point.BucketCounts = append(point.BucketCounts, bucket.GetCumulativeCount()-below)
			below = bucket.GetCumulativeCount()
		}
	}
	point.BucketCounts = append(point.BucketCounts, point.Count-below)
	return point
}

// exemplars takes nil, or an exemplar whose one label is a trace id.
func (b *Metrics) exemplars(e *dto.Exemplar) []*metricspb.Exemplar {
	if e == nil {
		return nil
	}
	decode := hex.DecodeString
	if b.json { // OTLP's JSON has ids in hex, and protojson writes base64. These are the bytes whose base64 is the hex.
		decode = base64.StdEncoding.DecodeString
	}
	id, _ := decode(e.Label[0].GetValue())
	return []*metricspb.Exemplar{{TraceId: id, TimeUnixNano: uint64(e.Timestamp.AsTime().UnixNano()), Value: &metricspb.Exemplar_AsDouble{AsDouble: e.GetValue()}}}
}
