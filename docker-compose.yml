# Needs POSTGRES_PASSWORD, in the environment or in a file named .env. See docs/operating.md.

x-kingpost: &kingpost
  build: .
  pull_policy: build # or `up` would keep the image of the last version
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://kingpost@postgres/kingpost
    # Kept out of the URL, where some characters would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    REDIS_URL: redis://redis:6379/0
    KINGPOST_URL: ${KINGPOST_URL:-}
    KINGPOST_PROXY: ${KINGPOST_PROXY:-}
    EMAIL_URL: ${EMAIL_URL:-}
    KINGPOST_MAIL_FROM: ${KINGPOST_MAIL_FROM:-}
  volumes:
    - data:/data

services:
  web:
    <<: *kingpost
    command: [kingpost, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      # Docker opens a published port past the host's firewall, so other machines get in only on request.
      - ${KINGPOST_BIND:-127.0.0.1}:${PORT:-8000}:8000
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }
    healthcheck:
      test: [CMD, python, -P, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 5s
      start_period: 60s

  # For more: docker compose up --build --detach --scale worker=4
  worker:
    <<: *kingpost
    # Not under /data, which all the workers share.
    command: [kingpost, worker, --pulse, /tmp/pulse]
    depends_on:
      web: { condition: service_healthy } # which has migrated by then
    healthcheck:
      test: [CMD-SHELL, "find /tmp/pulse -mmin -1 | grep -q ."]
      interval: 10s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: kingpost
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, kingpost]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    # The queue holds only hints, so it needs no disk.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
