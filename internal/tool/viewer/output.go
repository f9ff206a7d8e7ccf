package viewer

import "sync"

// A tail keeps the end of what is written to it.
type tail struct {
	mutex   sync.Mutex
	text    []byte
	written int64
}

const tailSize = 256 << 10

func (t *tail) Write(text []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.written += int64(len(text))
	if t.text = append(t.text, text...); len(t.text) > 2*tailSize {
		t.text = append(t.text[:0], t.text[len(t.text)-tailSize:]...)
	}
	return len(text), nil
}

func (t *tail) size() int64 {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.written
}

type wireOutput struct {
	Text    string `json:"text"`
	Dropped int64  `json:"dropped"` // Bytes before the text.
}

func (t *tail) read() wireOutput {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	text := t.text[max(len(t.text)-tailSize, 0):]
	return wireOutput{string(text), t.written - int64(len(text))}
}
