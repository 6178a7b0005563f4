-- Written by write.ts. Do not edit.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA auditgraph;
CREATE SCHEMA auditgraph_views;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE auditgraph.access_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    dataset text COLLATE pg_catalog."C",
    field text COLLATE pg_catalog."C",
    label text COLLATE pg_catalog."C",
    tag text COLLATE pg_catalog."C",
    access_type text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.activities (
    "time" bigint NOT NULL,
    records double precision,
    bytes double precision,
    execution_nanos double precision,
    key uuid NOT NULL,
    user_id integer NOT NULL,
    repo_id integer NOT NULL,
    application_id integer NOT NULL,
    host_id integer NOT NULL,
    session_id integer NOT NULL,
    kind_id integer NOT NULL,
    label_id integer NOT NULL,
    access_id integer NOT NULL,
    violation_id integer NOT NULL,
    fingerprint_id integer NOT NULL,
    context_id integer NOT NULL,
    client_id integer NOT NULL,
    layout_id integer NOT NULL,
    shard integer NOT NULL,
    batch integer NOT NULL,
    violation_count integer NOT NULL,
    is_error boolean NOT NULL,
    is_sensitive boolean NOT NULL,
    blocked boolean NOT NULL,
    has_text_literals boolean NOT NULL,
    activity_id text COLLATE pg_catalog."C",
    literals text COLLATE pg_catalog."C",
    remainder text NOT NULL COLLATE pg_catalog."C"
)
PARTITION BY RANGE ("time");
CREATE TABLE auditgraph.activities_2025_02_27 (
    "time" bigint NOT NULL,
    records double precision,
    bytes double precision,
    execution_nanos double precision,
    key uuid NOT NULL,
    user_id integer NOT NULL,
    repo_id integer NOT NULL,
    application_id integer NOT NULL,
    host_id integer NOT NULL,
    session_id integer NOT NULL,
    kind_id integer NOT NULL,
    label_id integer NOT NULL,
    access_id integer NOT NULL,
    violation_id integer NOT NULL,
    fingerprint_id integer NOT NULL,
    context_id integer NOT NULL,
    client_id integer NOT NULL,
    layout_id integer NOT NULL,
    shard integer NOT NULL,
    batch integer NOT NULL,
    violation_count integer NOT NULL,
    is_error boolean NOT NULL,
    is_sensitive boolean NOT NULL,
    blocked boolean NOT NULL,
    has_text_literals boolean NOT NULL,
    activity_id text COLLATE pg_catalog."C",
    literals text COLLATE pg_catalog."C",
    remainder text NOT NULL COLLATE pg_catalog."C",
    CONSTRAINT activities_2025_02_27_time_check CHECK (((timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval))) >= '2025-02-27 00:00:00+00'::timestamp with time zone) AND (timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval))) < '2025-03-06 00:00:00+00'::timestamp with time zone)))
);
CREATE TABLE auditgraph.application_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    application text COLLATE pg_catalog."C"
);
CREATE SEQUENCE auditgraph.batches
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    MAXVALUE 2147483647
    CACHE 1
    CYCLE;
CREATE TABLE auditgraph.client_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    client text COLLATE pg_catalog."C",
    connected_at text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.context_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    context text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.fingerprint_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    fingerprint text COLLATE pg_catalog."C"
);
CREATE SEQUENCE auditgraph.generations
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE auditgraph.host_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    client_host text COLLATE pg_catalog."C",
    address text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.kind_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    statement_type text COLLATE pg_catalog."C",
    category text COLLATE pg_catalog."C",
    is_sensitive text COLLATE pg_catalog."C",
    is_error text COLLATE pg_catalog."C",
    policy_violated text COLLATE pg_catalog."C",
    blocked text COLLATE pg_catalog."C",
    activity_type text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.label_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    label text COLLATE pg_catalog."C",
    tag text COLLATE pg_catalog."C",
    access_type text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.layout_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    layout text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.migrations (
    id integer NOT NULL,
    hash text NOT NULL,
    created_at bigint
);
CREATE SEQUENCE auditgraph.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE auditgraph.migrations_id_seq OWNED BY auditgraph.migrations.id;
CREATE TABLE auditgraph.periods (
    grain smallint NOT NULL,
    hour integer NOT NULL,
    stored bigint NOT NULL,
    summarized bigint DEFAULT 0 NOT NULL,
    changed_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE auditgraph.rejects (
    id bigint NOT NULL,
    digest uuid NOT NULL,
    source text NOT NULL,
    line bigint NOT NULL,
    cause text NOT NULL,
    original bytea NOT NULL
);
ALTER TABLE auditgraph.rejects ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME auditgraph.rejects_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE auditgraph.repo_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    repo_key text COLLATE pg_catalog."C",
    repo text COLLATE pg_catalog."C",
    repo_id text COLLATE pg_catalog."C",
    repo_type text COLLATE pg_catalog."C",
    repo_host text COLLATE pg_catalog."C",
    repo_port text COLLATE pg_catalog."C",
    sidecar text COLLATE pg_catalog."C",
    service text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.rollup_actors (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    user_id integer,
    repo_id integer,
    application_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_kinds (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    kind_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    execution_nanos_max double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_labels (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    kind_id integer,
    label_id integer,
    user_id integer,
    repo_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    execution_nanos_max double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_latencies (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    repo_id integer,
    execution_nanos_bin integer,
    count integer
);
CREATE TABLE auditgraph.rollup_operations (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    kind_id integer,
    label_id integer,
    user_id integer,
    repo_id integer,
    application_id integer,
    host_id integer,
    violation_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    execution_nanos_max double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_outcomes (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    kind_id integer,
    repo_id integer,
    violation_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    execution_nanos_max double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_repos (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    repo_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_sessions (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    repo_id integer,
    user_id integer,
    application_id integer,
    host_id integer,
    session_id integer,
    client_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_statements (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    repo_id integer,
    user_id integer,
    kind_id integer,
    label_id integer,
    access_id integer,
    fingerprint_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    first_seen bigint,
    records_max double precision,
    execution_nanos_max double precision,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    records_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.session_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    session text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.tokens (
    digest bytea NOT NULL,
    name text NOT NULL,
    scopes text[] NOT NULL,
    filter text,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    revoked_at timestamp with time zone
);
CREATE TABLE auditgraph.user_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    identity text COLLATE pg_catalog."C",
    identity_kind text COLLATE pg_catalog."C",
    "group" text COLLATE pg_catalog."C",
    repo_user text COLLATE pg_catalog."C",
    db_role text COLLATE pg_catalog."C",
    context_user text COLLATE pg_catalog."C",
    user_group text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.violation_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid NOT NULL,
    policy_key text COLLATE pg_catalog."C",
    policy text COLLATE pg_catalog."C",
    policy_id text COLLATE pg_catalog."C",
    severity text COLLATE pg_catalog."C",
    violation_label text COLLATE pg_catalog."C",
    violation_access_type text COLLATE pg_catalog."C"
);
CREATE VIEW auditgraph_views.accesses AS
 SELECT a.key AS activity_key,
    timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + (((a."time" / 1000))::double precision * '00:00:00.000001'::interval))) AS occurred_at,
    u.identity,
    u."group" AS access_group,
    r.repo,
    e.dataset,
    e.field,
    e.label,
    e.tag,
    e.access_type
   FROM (((auditgraph.activities a
     JOIN auditgraph.access_entries e ON ((e.id = a.access_id)))
     LEFT JOIN auditgraph.user_entries u ON (((u.id = a.user_id) AND (u.entry = 0))))
     LEFT JOIN auditgraph.repo_entries r ON (((r.id = a.repo_id) AND (r.entry = 0))));
CREATE VIEW auditgraph_views.activities AS
 SELECT a.key AS activity_key,
    timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + (((a."time" / 1000))::double precision * '00:00:00.000001'::interval))) AS occurred_at,
    a."time" AS time_nanos,
    (
        CASE
            WHEN (a.activity_id ~~ '+%'::text) THEN s.session
            ELSE ''::text
        END || substr(a.activity_id, 2)) AS activity_id,
    ( SELECT string_agg(kind_entries.activity_type, ','::text ORDER BY kind_entries.entry) AS string_agg
           FROM auditgraph.kind_entries
          WHERE (kind_entries.id = a.kind_id)) AS activity_types,
    u.identity,
    u.identity_kind,
    u."group" AS access_group,
    u.repo_user,
    u.db_role,
    u.context_user,
    r.repo,
    r.repo_id,
    r.repo_type,
    r.sidecar,
    r.service,
    p.application,
    h.client_host,
    s.session AS connection_id,
    k.statement_type,
    k.category,
    f.fingerprint,
        CASE
            WHEN (a.literals IS NULL) THEN f.fingerprint
            WHEN starts_with(a.literals, chr(31)) THEN substr(a.literals, 2)
            ELSE format(replace(replace(f.fingerprint, '%'::text, '%%'::text), '?'::text, '%s'::text), VARIADIC string_to_array(a.literals, chr(31)))
        END AS statement,
    a.is_sensitive,
    a.is_error,
    (k.policy_violated IS NOT NULL) AS policy_violated,
    a.blocked,
    a.violation_count,
    a.records,
    a.bytes,
    (a.execution_nanos / ('1000000'::numeric)::double precision) AS execution_time_ms
   FROM (((((((auditgraph.activities a
     LEFT JOIN auditgraph.user_entries u ON (((u.id = a.user_id) AND (u.entry = 0))))
     LEFT JOIN auditgraph.repo_entries r ON (((r.id = a.repo_id) AND (r.entry = 0))))
     LEFT JOIN auditgraph.application_entries p ON (((p.id = a.application_id) AND (p.entry = 0))))
     LEFT JOIN auditgraph.host_entries h ON (((h.id = a.host_id) AND (h.entry = 0))))
     LEFT JOIN auditgraph.session_entries s ON (((s.id = a.session_id) AND (s.entry = 0))))
     LEFT JOIN auditgraph.kind_entries k ON (((k.id = a.kind_id) AND (k.entry = 0))))
     LEFT JOIN auditgraph.fingerprint_entries f ON (((f.id = a.fingerprint_id) AND (f.entry = 0))));
CREATE VIEW auditgraph_views.daily_totals AS
 SELECT ('1970-01-01'::date + (t.hour / 24)) AS day,
    r.repo,
    (sum(t.count))::bigint AS activities,
    (sum(t.error_count))::bigint AS errors,
    (sum(t.sensitive_count))::bigint AS sensitive,
    (sum(t.blocked_count))::bigint AS blocked,
    (sum(t.violation_count))::bigint AS violations,
    COALESCE(sum(t.records_sum), (0)::double precision) AS records,
    COALESCE(sum(t.bytes_sum), (0)::double precision) AS bytes,
    (COALESCE(sum(t.execution_nanos_sum), (0)::double precision) / ('1000000'::numeric)::double precision) AS execution_time_ms
   FROM (( SELECT rollup_repos.hour,
            rollup_repos.repo_id,
            rollup_repos.count,
            rollup_repos.error_count,
            rollup_repos.sensitive_count,
            rollup_repos.blocked_count,
            rollup_repos.violation_count,
            rollup_repos.records_sum,
            rollup_repos.bytes_sum,
            rollup_repos.execution_nanos_sum
           FROM auditgraph.rollup_repos
          WHERE ((rollup_repos.grain = 24) AND (rollup_repos.hour IN ( SELECT periods.hour
                   FROM auditgraph.periods
                  WHERE ((periods.grain = 24) AND (periods.stored = periods.summarized)))))
        UNION ALL
         SELECT stale.hour,
            a.repo_id,
            count(*) AS count,
            sum((a.is_error)::integer) AS sum,
            sum((a.is_sensitive)::integer) AS sum,
            sum((a.blocked)::integer) AS sum,
            sum(a.violation_count) AS sum,
            sum(a.records) AS sum,
            sum(a.bytes) AS sum,
            sum(a.execution_nanos) AS sum
           FROM (( SELECT periods.hour
                   FROM auditgraph.periods
                  WHERE ((periods.grain = 24) AND (periods.stored <> periods.summarized))) stale
             JOIN auditgraph.activities a ON (((a."time" >= (stale.hour * '3600000000000'::bigint)) AND (a."time" < ((stale.hour + 24) * '3600000000000'::bigint)))))
          GROUP BY stale.hour, a.repo_id) t
     LEFT JOIN auditgraph.repo_entries r ON (((r.id = t.repo_id) AND (r.entry = 0))))
  GROUP BY ('1970-01-01'::date + (t.hour / 24)), r.repo;
CREATE VIEW auditgraph_views.violations AS
 SELECT a.key AS activity_key,
    timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + (((a."time" / 1000))::double precision * '00:00:00.000001'::interval))) AS occurred_at,
    u.identity,
    u."group" AS access_group,
    r.repo,
    v.policy,
    v.policy_id,
    v.severity,
    v.violation_label AS label,
    v.violation_access_type AS access_type,
    a.blocked
   FROM (((auditgraph.activities a
     JOIN auditgraph.violation_entries v ON ((v.id = a.violation_id)))
     LEFT JOIN auditgraph.user_entries u ON (((u.id = a.user_id) AND (u.entry = 0))))
     LEFT JOIN auditgraph.repo_entries r ON (((r.id = a.repo_id) AND (r.entry = 0))))
  WHERE (a.violation_id <> 0);
ALTER TABLE ONLY auditgraph.activities ATTACH PARTITION auditgraph.activities_2025_02_27 FOR VALUES FROM ('1740614400000000000') TO ('1741219200000000000');
ALTER TABLE ONLY auditgraph.migrations ALTER COLUMN id SET DEFAULT nextval('auditgraph.migrations_id_seq'::regclass);
INSERT INTO auditgraph.access_entries VALUES
	(1, 0, '7bacf951-4db2-9ced-b857-ec3b0d670488', 'users', NULL, NULL, NULL, 'read'),
	(1, 1, '7bacf951-4db2-9ced-b857-ec3b0d670488', 'users', 'users.card', 'CCN', 'PCI', 'read'),
	(1, 2, '7bacf951-4db2-9ced-b857-ec3b0d670488', 'users', 'users.card', 'CCN', 'PII', 'read');
INSERT INTO auditgraph.activities_2025_02_27 VALUES
	(1740830400000120000, 10, 200, 1500000, '0d84ef1c-be33-52f0-e54d-1f52398d1119', 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1591159457, 1, 1, false, true, false, true, '+:1', '7''a%''', '[{"policyId":"p1","policyName":"row limit","severity":"High","label":"CCN","accessType":"read","reasons":["10 rows"]}]'),
	(1740834000000000000, NULL, NULL, 250000, '1e6c8f9d-8a9e-9349-84ed-258f4fe389ca', 2, 2, 0, 0, 1, 2, 0, 0, 0, 2, 2, 2, 2, 1591159457, 1, 0, false, false, false, false, '+:2', NULL, ''),
	(1740916800000000001, 5, 50, 2000000000, '239cce7b-56f0-c01f-2abb-fa116eb372c4', 3, 3, 0, 2, 2, 3, 0, 0, 0, 3, 3, 3, 3, -941720805, 1, 0, true, false, true, false, '=other', '5', '{"n":1}'),
	(1740924900000000000, 3, NULL, 60000000000, '567ac0d7-751e-9f3d-17ca-b0eb94246b81', 4, 3, 0, 0, 0, 4, 0, 0, 0, 4, 4, 0, 4, 1989498354, 1, 0, false, false, false, true, '=odd', 'SELECT E'''', ''100%'', ?', '"2025-03-02T20:00:00+05:45""3""1m0s"[12345678901234567891,1.0]'),
	(1740960000000000000, NULL, NULL, 500000, 'f3fd5d27-d4a4-22b7-0fd6-41868d08bfa3', 5, 0, 0, 0, 0, 5, 0, 0, 0, 0, 0, 4, 5, 1532974712, 2, 0, false, false, false, false, NULL, NULL, '"none"[]');
INSERT INTO auditgraph.application_entries VALUES
	(1, 0, '57d552b9-ec1e-7473-cb1e-f1a210febd34', 'psql');
INSERT INTO auditgraph.client_entries VALUES
	(1, 0, 'b8e6cc72-adb2-846c-9a23-4a7159eb98b0', '{"connectionId":"c1","connectionTime":"2025-03-01 11:59:00 +0000 UTC","host":"192.0.2.1","applicationName":"psql"}', '1740830340000000000'),
	(2, 0, '9e4cee65-09e9-155d-1684-4a02344f46fe', '{"connectionId":"c1"}', NULL),
	(3, 0, '8d16095d-2982-5657-326e-724815fef3ed', '{"connectionID":"c2","host":"2001:db8::1"}', NULL),
	(4, 0, '7e610d2b-94d3-7ae4-f550-f1c2c6f2068e', 'null', NULL);
INSERT INTO auditgraph.context_entries VALUES
	(1, 0, '9da89552-9d21-4818-3643-60398a6e06e1', '"svc":"pg-wire""identity":{"endUserEmail":"Ops@Example.test","repoUser":"app","group":"SRE","userGroups":["SRE","Staff"]}"repo":{"id":"r1","name":"ledger","type":"PostgreSQL"}"searchPath":["public"]'),
	(2, 0, 'f2b80110-ba7b-cd5c-6bc3-1c6f7d310d19', '"identity":{"endUser":"ops@example.test"}"repo":{"id":"r1","name":"ledger"}'),
	(3, 0, '60bdb650-fd1c-94c2-b83a-5bde9a22c5ac', '"identity":{"repoUser":"etl","ssoGroup":"Jobs"}"repo":{"name":"events"}"user":"caller"'),
	(4, 0, 'a64375d1-94af-1d49-e9ac-7332dc6062b2', '"identity":{"repoUser":"nul\u0000 half\ud800 😀"}"repo":{"name":"events"}');
INSERT INTO auditgraph.fingerprint_entries VALUES
	(1, 0, 'dbf0bdba-1fe8-f8eb-1bbb-c87570fc65aa', 'SELECT card FROM users WHERE id = ? AND name LIKE ?'),
	(2, 0, 'ebe68410-823a-8b99-1225-85a93c0e6842', 'COMMIT'),
	(3, 0, 'cf9a1027-27c1-1997-7a70-e61c0ea37878', '{"find":"clicks","filter":{"n":?}}'),
	(4, 0, '36ca7e4e-8ab0-6990-ac1b-caf2d4d26550', 'SELECT ?, ?, ?');
INSERT INTO auditgraph.host_entries VALUES
	(1, 0, '01467435-c7ad-854e-c81e-f2c64f283bff', '192.0.2.1', '192.0.2.1'),
	(2, 0, '51142d93-735b-baf8-cc09-267d904e02ee', '2001:db8::1', '2001:db8::1');
INSERT INTO auditgraph.kind_entries VALUES
	(1, 0, '1fb26c65-1657-e744-a347-c727875c4e62', 'SELECT', 'dataRead', 'true', NULL, 'true', NULL, 'query'),
	(2, 0, '7f4272ec-ea40-00bb-0256-10caa5ae45fd', 'COMMIT', 'queryFlow', NULL, NULL, NULL, NULL, 'query'),
	(3, 0, 'f3823ca6-8a44-9f60-5c28-74c7a7e45480', 'FIND', 'dataRead', NULL, 'true', NULL, 'true', 'query'),
	(4, 0, 'e939816d-f497-5d6a-8a69-4d017aa40bfc', NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(5, 0, 'b6ac591f-fcab-92f0-62cb-a21bf652dc58', NULL, NULL, NULL, NULL, NULL, NULL, 'authenticationFailure');
INSERT INTO auditgraph.label_entries VALUES
	(1, 0, '2f301fc8-5ebd-839e-4113-f800764c2f80', NULL, NULL, 'read'),
	(1, 1, '2f301fc8-5ebd-839e-4113-f800764c2f80', 'CCN', 'PCI', 'read'),
	(1, 2, '2f301fc8-5ebd-839e-4113-f800764c2f80', 'CCN', 'PII', 'read');
INSERT INTO auditgraph.layout_entries VALUES
	(1, 0, '4e0f41d3-c49b-6adc-7424-2f5f299b885d', '{"activityId":,"activityTime":,"activityTimeNanos":,"time":,"activityTypes":["query"],,,,"client":,"request":{"statement":,"statementType":"SELECT","isSensitive":true,"datasetsAccessed":[{"dataset":"users","accessType":"read"}],"fieldsAccessed":[{"field":"users.card","label":"CCN","tags":["PCI","PII"],"accessType":"read"}],},"response":{"message":,"isError":false,"records":,"bytes":,"executionTime":,"executionTimeNanos":},"policyViolated":true,"policyViolations":}'),
	(2, 0, '09bac98e-a5cf-4451-9893-912acf4e4b26', '{"activityId":,"activityTime":,"activityTypes":["query"],,,"client":,"request":{"statement":,"statementType":"COMMIT"},"response":{"executionTime":}}'),
	(3, 0, 'd94c4ce8-b2e7-c43f-5466-839a7566961b', '{"activityID":,"activityTimeNanos":,"activityTypes":"query",,,"client":,"cyralContext":{,"attributes":},"request":{"statement":,"statementType":"find"},"response":{"isError":true,"rowsAffected":,"bytesAffected":,"executionTime":},"blockedQuery":true}'),
	(4, 0, '1fa1d663-e0ab-7d84-cae1-7dcfd90be3c0', '{"activityId":,"activityTime":,,,"request":{"statement":},"response":{"records":,"executionTime":},"unknown":}'),
	(5, 0, 'a2e45d30-6103-b64e-3280-76f601e7d321', '{"activityTypes":["authenticationFailure"],"time":,"client":,"request":,"response":{"executionTime":},"policyViolations":}');
INSERT INTO auditgraph.migrations VALUES
	(1, '5d598cf323f784905501d39822a3786768e62ed1740d9dd1cda585df06f636e5', 1797858220896),
	(2, '4d9c4b926568dd14f53488fcd5fb7bb6f3829b820da2e3084238b35b41602999', 1797858222455);
INSERT INTO auditgraph.periods VALUES
	(1, 483564, 1, 1, '2026-12-21 16:53:19.190391+00'),
	(1, 483565, 1, 1, '2026-12-21 16:53:19.190391+00'),
	(1, 483588, 1, 1, '2026-12-21 16:53:19.190391+00'),
	(1, 483590, 1, 1, '2026-12-21 16:53:19.190391+00'),
	(4, 483564, 2, 2, '2026-12-21 16:53:19.190391+00'),
	(4, 483588, 2, 2, '2026-12-21 16:53:19.190391+00'),
	(12, 483564, 2, 2, '2026-12-21 16:53:19.190391+00'),
	(12, 483588, 2, 2, '2026-12-21 16:53:19.190391+00'),
	(24, 483552, 2, 2, '2026-12-21 16:53:19.190391+00'),
	(24, 483576, 2, 2, '2026-12-21 16:53:19.190391+00'),
	(1, 483600, 1, 0, '2026-12-21 16:53:19.783338+00'),
	(4, 483600, 1, 0, '2026-12-21 16:53:19.783338+00'),
	(12, 483600, 1, 0, '2026-12-21 16:53:19.783338+00'),
	(24, 483600, 1, 0, '2026-12-21 16:53:19.783338+00'),
	(96, 483552, 5, 4, '2026-12-21 16:53:19.783338+00');
INSERT INTO auditgraph.rejects OVERRIDING SYSTEM VALUE VALUES
	(1, '1c673269-9fa2-183c-0edb-4d8c6bb9ba1b', 'golden.log', 6, 'it is cut off', '\x7b2261637469766974794964223a2200');
INSERT INTO auditgraph.repo_entries VALUES
	(1, 0, '41421e5c-9090-5213-36ce-4cb297ebbee7', 'id:r1', 'ledger', 'r1', 'postgresql', NULL, NULL, NULL, 'pg-wire'),
	(2, 0, '17b28769-7897-7900-a381-6c9ccdd271d4', 'id:r1', 'ledger', 'r1', NULL, NULL, NULL, NULL, NULL),
	(3, 0, 'fd182ea8-de40-6432-ec2d-9e28c58e347d', 'name:events', 'events', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO auditgraph.rollup_actors VALUES
	(483564, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 200, 1500000, 10, 200, 1500000, 1, 0, 1, 0, 1, 1, 1),
	(483565, 1, 2, 2, 0, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, NULL, 250000, NULL, NULL, 250000, 0, 0, 0, 0, 0, 0, 1),
	(483588, 1, 3, 3, 0, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 50, 2000000000, 5, 50, 2000000000, 0, 1, 0, 1, 1, 1, 1),
	(483590, 1, 4, 3, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, NULL, 60000000000, 3, NULL, 60000000000, 0, 0, 0, 0, 1, 0, 1),
	(483552, 24, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 200, 1500000, 10, 200, 1500000, 1, 0, 1, 0, 1, 1, 1),
	(483552, 24, 2, 2, 0, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, NULL, 250000, NULL, NULL, 250000, 0, 0, 0, 0, 0, 0, 1),
	(483576, 24, 3, 3, 0, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 50, 2000000000, 5, 50, 2000000000, 0, 1, 0, 1, 1, 1, 1),
	(483576, 24, 4, 3, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, NULL, 60000000000, 3, NULL, 60000000000, 0, 0, 0, 0, 1, 0, 1),
	(483552, 96, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 200, 1500000, 10, 200, 1500000, 1, 0, 1, 0, 1, 1, 1),
	(483552, 96, 2, 2, 0, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, NULL, 250000, NULL, NULL, 250000, 0, 0, 0, 0, 0, 0, 1),
	(483552, 96, 3, 3, 0, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 50, 2000000000, 5, 50, 2000000000, 0, 1, 0, 1, 1, 1, 1),
	(483552, 96, 4, 3, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, NULL, 60000000000, 3, NULL, 60000000000, 0, 0, 0, 0, 1, 0, 1);
INSERT INTO auditgraph.rollup_kinds VALUES
	(483564, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483565, 1, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483588, 1, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483590, 1, 4, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1),
	(483552, 24, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483552, 24, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483576, 24, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483576, 24, 4, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1);
INSERT INTO auditgraph.rollup_labels VALUES
	(483552, 24, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483552, 24, 2, 0, 2, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483576, 24, 3, 0, 3, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483576, 24, 4, 0, 4, 3, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1),
	(483552, 96, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483552, 96, 2, 0, 2, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483552, 96, 3, 0, 3, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483552, 96, 4, 0, 4, 3, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1);
INSERT INTO auditgraph.rollup_latencies VALUES
	(483564, 4, 1, 719, 1),
	(483564, 4, 2, 628, 1),
	(483588, 4, 3, 1082, 1),
	(483588, 4, 3, 1254, 1),
	(483552, 24, 1, 719, 1),
	(483552, 24, 2, 628, 1),
	(483576, 24, 3, 1082, 1),
	(483576, 24, 3, 1254, 1),
	(483552, 96, 1, 719, 1),
	(483552, 96, 2, 628, 1),
	(483552, 96, 3, 1082, 1),
	(483552, 96, 3, 1254, 1);
INSERT INTO auditgraph.rollup_operations VALUES
	(483564, 1, 1, 1, 1, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483565, 1, 2, 0, 2, 2, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483588, 1, 3, 0, 3, 3, 0, 2, 0, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483590, 1, 4, 0, 4, 3, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1),
	(483552, 24, 1, 1, 1, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483552, 24, 2, 0, 2, 2, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483576, 24, 3, 0, 3, 3, 0, 2, 0, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483576, 24, 4, 0, 4, 3, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1);
INSERT INTO auditgraph.rollup_outcomes VALUES
	(483552, 24, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483552, 24, 2, 2, 0, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483576, 24, 3, 3, 0, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483576, 24, 4, 3, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1),
	(483552, 96, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483552, 96, 2, 2, 0, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483552, 96, 3, 3, 0, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483552, 96, 4, 3, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1);
INSERT INTO auditgraph.rollup_repos VALUES
	(483564, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 200, 1500000, 10, 200, 1500000, 1, 0, 1, 0, 1, 1, 1),
	(483565, 1, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, NULL, 250000, NULL, NULL, 250000, 0, 0, 0, 0, 0, 0, 1),
	(483588, 1, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 50, 2000000000, 5, 50, 2000000000, 0, 1, 0, 1, 1, 1, 1),
	(483590, 1, 3, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, NULL, 60000000000, 3, NULL, 60000000000, 0, 0, 0, 0, 1, 0, 1),
	(483552, 24, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 200, 1500000, 10, 200, 1500000, 1, 0, 1, 0, 1, 1, 1),
	(483552, 24, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, NULL, 250000, NULL, NULL, 250000, 0, 0, 0, 0, 0, 0, 1),
	(483576, 24, 3, 2, 8, 50, 62000000000, 1740924900000000000, 1740916800000000001, 5, 50, 60000000000, 3, 50, 2000000000, 0, 1, 0, 1, 2, 1, 2);
INSERT INTO auditgraph.rollup_sessions VALUES
	(483564, 1, 1, 1, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 200, 1500000, 10, 200, 1500000, 1, 0, 1, 0, 1, 1, 1),
	(483565, 1, 2, 2, 0, 0, 1, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, NULL, 250000, NULL, NULL, 250000, 0, 0, 0, 0, 0, 0, 1),
	(483588, 1, 3, 3, 0, 2, 2, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 50, 2000000000, 5, 50, 2000000000, 0, 1, 0, 1, 1, 1, 1),
	(483590, 1, 3, 4, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, NULL, 60000000000, 3, NULL, 60000000000, 0, 0, 0, 0, 1, 0, 1);
INSERT INTO auditgraph.rollup_statements VALUES
	(483564, 12, 1, 1, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483564, 12, 2, 2, 2, 0, 0, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483588, 12, 3, 3, 3, 0, 0, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483588, 12, 3, 4, 4, 0, 0, 4, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1),
	(483552, 96, 1, 1, 1, 1, 1, 1, 1, 10, 200, 1500000, 1740830400000120000, 1740830400000120000, 10, 1500000, 1, 0, 1, 0, 1, 1),
	(483552, 96, 2, 2, 2, 0, 0, 2, 1, NULL, NULL, 250000, 1740834000000000000, 1740834000000000000, NULL, 250000, 0, 0, 0, 0, 0, 1),
	(483552, 96, 3, 3, 3, 0, 0, 3, 1, 5, 50, 2000000000, 1740916800000000001, 1740916800000000001, 5, 2000000000, 0, 1, 0, 1, 1, 1),
	(483552, 96, 3, 4, 4, 0, 0, 4, 1, 3, NULL, 60000000000, 1740924900000000000, 1740924900000000000, 3, 60000000000, 0, 0, 0, 0, 1, 1);
INSERT INTO auditgraph.session_entries VALUES
	(1, 0, '6944a9a1-55b1-3993-d247-3bce22a15664', 'c1'),
	(2, 0, 'ec9d6dc8-1171-01ca-0698-b8471c3cea92', 'c2');
INSERT INTO auditgraph.tokens VALUES
	('\xff459f4450151ea8babaf8e5fd2094e3250042f830159e9f91f379cc389ff584', 'ledger team', '{read}', '{"repo":{"eq":"ledger"}}', '2026-12-21 16:53:19.797872+00', NULL, NULL);
INSERT INTO auditgraph.user_entries VALUES
	(1, 0, '1d969ede-2fea-a26f-2fe8-8c6adb3898ea', 'ops@example.test', 'person', 'SRE', 'app', NULL, NULL, 'SRE'),
	(1, 1, '1d969ede-2fea-a26f-2fe8-8c6adb3898ea', 'ops@example.test', 'person', 'SRE', 'app', NULL, NULL, 'Staff'),
	(2, 0, 'ce9d1248-ed0e-3057-ea4a-0d36d1a198aa', 'ops@example.test', 'person', NULL, NULL, NULL, NULL, NULL),
	(3, 0, 'e5e8e860-4117-43cd-9716-7319157b74b4', 'etl', 'account', 'Jobs', 'etl', NULL, 'caller', NULL),
	(4, 0, 'f8b0051c-f20c-b498-d4d3-c9611e9df3d0', 'nul� half� 😀', 'account', NULL, 'nul� half� 😀', NULL, NULL, NULL),
	(5, 0, 'e939816d-f497-5d6a-8a69-4d017aa40bfc', NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO auditgraph.violation_entries VALUES
	(1, 0, 'dfa3141e-0ebf-4fdf-c153-93a43e6dfd68', 'id:p1', 'row limit', 'p1', 'high', 'CCN', 'read');
SELECT pg_catalog.setval('auditgraph.batches', 2, true);
SELECT pg_catalog.setval('auditgraph.generations', 1, false);
SELECT pg_catalog.setval('auditgraph.migrations_id_seq', 2, true);
SELECT pg_catalog.setval('auditgraph.rejects_id_seq', 1, true);
ALTER TABLE ONLY auditgraph.access_entries
    ADD CONSTRAINT access_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.activities
    ADD CONSTRAINT activities_time_key_shard_pk PRIMARY KEY ("time", key, shard);
ALTER TABLE ONLY auditgraph.activities_2025_02_27
    ADD CONSTRAINT activities_2025_02_27_pkey PRIMARY KEY ("time", key, shard) WITH (fillfactor='100');
ALTER TABLE ONLY auditgraph.application_entries
    ADD CONSTRAINT application_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.client_entries
    ADD CONSTRAINT client_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.context_entries
    ADD CONSTRAINT context_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.fingerprint_entries
    ADD CONSTRAINT fingerprint_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.host_entries
    ADD CONSTRAINT host_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.kind_entries
    ADD CONSTRAINT kind_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.label_entries
    ADD CONSTRAINT label_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.layout_entries
    ADD CONSTRAINT layout_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY auditgraph.periods
    ADD CONSTRAINT periods_grain_hour_pk PRIMARY KEY (grain, hour);
ALTER TABLE ONLY auditgraph.rejects
    ADD CONSTRAINT rejects_digest_unique UNIQUE (digest);
ALTER TABLE ONLY auditgraph.rejects
    ADD CONSTRAINT rejects_pkey PRIMARY KEY (id);
ALTER TABLE ONLY auditgraph.repo_entries
    ADD CONSTRAINT repo_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.session_entries
    ADD CONSTRAINT session_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY auditgraph.user_entries
    ADD CONSTRAINT user_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.violation_entries
    ADD CONSTRAINT violation_entries_id_entry_pk PRIMARY KEY (id, entry);
CREATE UNIQUE INDEX access_entries_digest ON auditgraph.access_entries USING btree (digest) WHERE (entry = 0);
CREATE INDEX activities_2025_02_27_activity_id ON auditgraph.activities_2025_02_27 USING btree (hashtext(activity_id)) WHERE (activity_id ~~ '=%'::text);
CREATE INDEX activities_2025_02_27_bytes_bin ON auditgraph.activities_2025_02_27 USING btree ((((sign(bytes) * floor(((1)::double precision + (ln(GREATEST(abs(bytes), (1)::double precision)) / (0.01980262729617973)::double precision)))))::integer)) WITH (fillfactor='100');
CREATE INDEX activities_2025_02_27_execution_nanos_bin ON auditgraph.activities_2025_02_27 USING btree ((((sign(execution_nanos) * floor(((1)::double precision + (ln(GREATEST(abs(execution_nanos), (1)::double precision)) / (0.01980262729617973)::double precision)))))::integer)) WITH (fillfactor='100');
CREATE INDEX activities_text_literals ON ONLY auditgraph.activities USING btree (has_text_literals) WHERE has_text_literals;
CREATE INDEX activities_2025_02_27_has_text_literals_idx ON auditgraph.activities_2025_02_27 USING btree (has_text_literals) WHERE has_text_literals;
CREATE INDEX activities_2025_02_27_kind_id ON auditgraph.activities_2025_02_27 USING btree (kind_id) WITH (fillfactor='100');
CREATE INDEX activities_2025_02_27_records_bin ON auditgraph.activities_2025_02_27 USING btree ((((sign(records) * floor(((1)::double precision + (ln(GREATEST(abs(records), (1)::double precision)) / (0.01980262729617973)::double precision)))))::integer)) WITH (fillfactor='100');
CREATE INDEX activities_2025_02_27_session_id ON auditgraph.activities_2025_02_27 USING btree (session_id) WITH (fillfactor='100');
CREATE INDEX activities_violations ON ONLY auditgraph.activities USING btree ("time", key) WHERE (violation_id <> 0);
CREATE INDEX activities_2025_02_27_time_key_idx ON auditgraph.activities_2025_02_27 USING btree ("time", key) WHERE (violation_id <> 0);
CREATE INDEX activities_2025_02_27_timestamp ON auditgraph.activities_2025_02_27 USING brin (timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval)))) WITH (autosummarize='on');
CREATE INDEX activities_2025_02_27_user_id ON auditgraph.activities_2025_02_27 USING btree (user_id) WITH (fillfactor='100');
CREATE UNIQUE INDEX application_entries_digest ON auditgraph.application_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX client_entries_digest ON auditgraph.client_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX context_entries_digest ON auditgraph.context_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX fingerprint_entries_digest ON auditgraph.fingerprint_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX host_entries_digest ON auditgraph.host_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX kind_entries_digest ON auditgraph.kind_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX label_entries_digest ON auditgraph.label_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX layout_entries_digest ON auditgraph.layout_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX repo_entries_digest ON auditgraph.repo_entries USING btree (digest) WHERE (entry = 0);
CREATE INDEX rollup_actors_period ON auditgraph.rollup_actors USING btree (grain, hour, user_id) WITH (fillfactor='100');
CREATE INDEX rollup_kinds_period ON auditgraph.rollup_kinds USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_labels_period ON auditgraph.rollup_labels USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_latencies_period ON auditgraph.rollup_latencies USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_operations_period ON auditgraph.rollup_operations USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_operations_violations ON auditgraph.rollup_operations USING btree (grain, hour) WHERE (violation_id <> 0);
CREATE INDEX rollup_outcomes_period ON auditgraph.rollup_outcomes USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_outcomes_violations ON auditgraph.rollup_outcomes USING btree (grain, hour) WHERE (violation_id <> 0);
CREATE INDEX rollup_repos_period ON auditgraph.rollup_repos USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_sessions_period ON auditgraph.rollup_sessions USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_statements_period ON auditgraph.rollup_statements USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE UNIQUE INDEX session_entries_digest ON auditgraph.session_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX user_entries_digest ON auditgraph.user_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX violation_entries_digest ON auditgraph.violation_entries USING btree (digest) WHERE (entry = 0);
ALTER INDEX auditgraph.activities_text_literals ATTACH PARTITION auditgraph.activities_2025_02_27_has_text_literals_idx;
ALTER INDEX auditgraph.activities_time_key_shard_pk ATTACH PARTITION auditgraph.activities_2025_02_27_pkey;
ALTER INDEX auditgraph.activities_violations ATTACH PARTITION auditgraph.activities_2025_02_27_time_key_idx;
