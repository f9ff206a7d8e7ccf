# docker compose up, then: go run ./cmd/solve examples/queens.pl --otlp localhost:4317
# The traces are at http://localhost:16686.
name: demonscope

services:
  jaeger:
    image: jaegertracing/jaeger:2.19.0
    command: ["--config", "/etc/jaeger/config.yaml"]
    environment:
      JAEGER_LISTEN_HOST: 0.0.0.0
    ports:
      - "127.0.0.1:4317:4317"
      - "127.0.0.1:16686:16686"
    volumes:
      - ./deploy/jaeger/config.yaml:/etc/jaeger/config.yaml:ro
