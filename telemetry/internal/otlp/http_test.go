package otlp

import (
	"net/http"
	"strings"
	"testing"
	"time"
)

func TestRetryAfterIsSecondsOrADate(t *testing.T) {
	inAnHour := time.Now().Add(time.Hour).UTC().Format(http.TimeFormat)
	if retryAfter("7") != 7*time.Second || retryAfter(inAnHour).Round(time.Hour) != time.Hour || retryAfter(strings.Repeat("9", 30)) < time.Hour || retryAfter("-1") != 0 {
		t.Error("a header is misread")
	}
}
