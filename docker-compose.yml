# Put two secrets in .env. `openssl rand -hex 32` makes one that is also safe in a URL.
#   POSTGRES_PASSWORD=…
#   AUDITGRAPH_TOKEN=…
#
# docker compose up                    PostgreSQL, and auditgraph on http://localhost:4000
# docker compose up auditgraph-citus   a Citus cluster, and auditgraph on http://localhost:4001

x-auditgraph: &auditgraph
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 1m

x-database: &database
  restart: unless-stopped
  shm_size: 1gb
  stop_grace_period: 1m
  command: postgres -c max_locks_per_transaction=1024 -c max_wal_size=4GB -c random_page_cost=1.1 -c jit=off
  environment:
    POSTGRES_USER: auditgraph
    POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    PGPASSWORD: ${POSTGRES_PASSWORD} # how the nodes of a cluster log in to each other
  healthcheck:
    # Over TCP, which the image opens only once it has set the database up.
    test: pg_isready --host 127.0.0.1 --username auditgraph
    interval: 2s
    retries: 60

x-citus: &citus
  <<: *database
  image: citusdata/citus:13.2.0
  profiles: [citus]
  # docs/scaling.md explains the last setting.
  command: postgres -c max_locks_per_transaction=1024 -c max_wal_size=4GB -c random_page_cost=1.1 -c jit=off -c citus.recover_2pc_interval=2s

services:
  auditgraph:
    <<: *auditgraph
    environment:
      DATABASE_URL: postgresql://auditgraph:${POSTGRES_PASSWORD}@postgres/auditgraph
      AUDITGRAPH_TOKEN: ${AUDITGRAPH_TOKEN:?set AUDITGRAPH_TOKEN in .env}
    ports: ["127.0.0.1:4000:4000"]
    depends_on:
      postgres: { condition: service_healthy }

  postgres:
    <<: *database
    image: postgres:18
    ports: ["127.0.0.1:54320:5432"] # for SQL tools
    volumes: ["postgres:/var/lib/postgresql"]

  auditgraph-citus:
    <<: *auditgraph
    profiles: [citus]
    environment:
      DATABASE_URL: postgresql://auditgraph:${POSTGRES_PASSWORD}@coordinator/auditgraph
      AUDITGRAPH_TOKEN: ${AUDITGRAPH_TOKEN}
    ports: ["127.0.0.1:4001:4000"]
    depends_on:
      register-workers: { condition: service_completed_successfully }

  coordinator:
    <<: *citus
    ports: ["127.0.0.1:54321:5432"]
    volumes: ["coordinator:/var/lib/postgresql/data"]

  worker-1:
    <<: *citus
    volumes: ["worker-1:/var/lib/postgresql/data"]

  worker-2:
    <<: *citus
    volumes: ["worker-2:/var/lib/postgresql/data"]

  register-workers:
    image: citusdata/citus:13.2.0
    profiles: [citus]
    environment:
      PGPASSWORD: ${POSTGRES_PASSWORD}
    command:
      - psql
      - postgresql://auditgraph@coordinator/auditgraph
      - --set=ON_ERROR_STOP=1
      - --command=SELECT citus_set_coordinator_host('coordinator', 5432)
      - --command=SELECT citus_add_node('worker-1', 5432)
      - --command=SELECT citus_add_node('worker-2', 5432)
    depends_on:
      coordinator: { condition: service_healthy }
      worker-1: { condition: service_healthy }
      worker-2: { condition: service_healthy }

volumes:
  postgres:
  coordinator:
  worker-1:
  worker-2:
