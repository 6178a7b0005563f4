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
CREATE TYPE auditgraph.finding_severity AS ENUM (
    'LOW',
    'MEDIUM',
    'HIGH'
);
CREATE FUNCTION auditgraph.refuse_format_1() RETURNS TABLE(grain smallint, hour integer, stored bigint, summarized bigint, changed_at timestamp with time zone, last_value bigint, is_called boolean)
    LANGUAGE plpgsql
    AS $$
BEGIN
	RAISE EXCEPTION 'This database was upgraded by a newer version of auditgraph. Stop this process and start the new version.';
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE auditgraph.access_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    dataset text COLLATE pg_catalog."C",
    field text COLLATE pg_catalog."C",
    label text COLLATE pg_catalog."C",
    tag text COLLATE pg_catalog."C",
    access_type text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.activities (
    "time" bigint NOT NULL,
    key uuid,
    shard integer
)
PARTITION BY RANGE ("time");
COMMENT ON TABLE auditgraph.activities IS 'Always empty. A running 0.1.0 looks here before it learns that it must stop.';
CREATE TABLE auditgraph.activity_rows (
    "time" bigint NOT NULL,
    records double precision,
    bytes double precision,
    execution_nanos double precision,
    violation_count integer NOT NULL,
    is_error boolean NOT NULL,
    is_sensitive boolean NOT NULL,
    blocked boolean NOT NULL,
    has_text_literals boolean NOT NULL,
    user_id integer NOT NULL,
    context_user_id integer NOT NULL,
    repo_id integer NOT NULL,
    application_id integer NOT NULL,
    host_id integer NOT NULL,
    session_id integer NOT NULL,
    kind_id integer NOT NULL,
    fingerprint_id integer NOT NULL,
    access_id integer NOT NULL,
    violation_id integer NOT NULL,
    database_id integer NOT NULL,
    error_id integer NOT NULL,
    sidecar_node_id integer NOT NULL,
    label_id integer NOT NULL,
    template_id integer NOT NULL,
    context_id integer NOT NULL,
    client_id integer NOT NULL,
    layout_id integer NOT NULL,
    shard integer NOT NULL,
    batch integer NOT NULL,
    key uuid NOT NULL,
    activity_id text COLLATE pg_catalog."C",
    literals text COLLATE pg_catalog."C",
    remainder text NOT NULL COLLATE pg_catalog."C"
)
PARTITION BY RANGE ("time");
CREATE TABLE auditgraph.activities_2025_02 (
    "time" bigint NOT NULL,
    records double precision,
    bytes double precision,
    execution_nanos double precision,
    violation_count integer NOT NULL,
    is_error boolean NOT NULL,
    is_sensitive boolean NOT NULL,
    blocked boolean NOT NULL,
    has_text_literals boolean NOT NULL,
    user_id integer NOT NULL,
    context_user_id integer NOT NULL,
    repo_id integer NOT NULL,
    application_id integer NOT NULL,
    host_id integer NOT NULL,
    session_id integer NOT NULL,
    kind_id integer NOT NULL,
    fingerprint_id integer NOT NULL,
    access_id integer NOT NULL,
    violation_id integer NOT NULL,
    database_id integer NOT NULL,
    error_id integer NOT NULL,
    sidecar_node_id integer NOT NULL,
    label_id integer NOT NULL,
    template_id integer NOT NULL,
    context_id integer NOT NULL,
    client_id integer NOT NULL,
    layout_id integer NOT NULL,
    shard integer NOT NULL,
    batch integer NOT NULL,
    key uuid NOT NULL,
    activity_id text COLLATE pg_catalog."C",
    literals text COLLATE pg_catalog."C",
    remainder text NOT NULL COLLATE pg_catalog."C",
    CONSTRAINT activities_2025_02_time_check CHECK (((timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval))) >= '2025-02-01 00:00:00+00'::timestamp with time zone) AND (timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval))) < '2025-03-01 00:00:00+00'::timestamp with time zone)))
);
CREATE TABLE auditgraph.activities_2025_03 (
    "time" bigint NOT NULL,
    records double precision,
    bytes double precision,
    execution_nanos double precision,
    violation_count integer NOT NULL,
    is_error boolean NOT NULL,
    is_sensitive boolean NOT NULL,
    blocked boolean NOT NULL,
    has_text_literals boolean NOT NULL,
    user_id integer NOT NULL,
    context_user_id integer NOT NULL,
    repo_id integer NOT NULL,
    application_id integer NOT NULL,
    host_id integer NOT NULL,
    session_id integer NOT NULL,
    kind_id integer NOT NULL,
    fingerprint_id integer NOT NULL,
    access_id integer NOT NULL,
    violation_id integer NOT NULL,
    database_id integer NOT NULL,
    error_id integer NOT NULL,
    sidecar_node_id integer NOT NULL,
    label_id integer NOT NULL,
    template_id integer NOT NULL,
    context_id integer NOT NULL,
    client_id integer NOT NULL,
    layout_id integer NOT NULL,
    shard integer NOT NULL,
    batch integer NOT NULL,
    key uuid NOT NULL,
    activity_id text COLLATE pg_catalog."C",
    literals text COLLATE pg_catalog."C",
    remainder text NOT NULL COLLATE pg_catalog."C",
    CONSTRAINT activities_2025_03_time_check CHECK (((timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval))) >= '2025-03-01 00:00:00+00'::timestamp with time zone) AND (timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval))) < '2025-04-01 00:00:00+00'::timestamp with time zone)))
);
CREATE TABLE auditgraph.announcements (
    transaction_id bigint DEFAULT ((pg_current_xact_id())::text)::bigint NOT NULL,
    batch integer NOT NULL,
    count integer NOT NULL,
    from_time bigint NOT NULL,
    to_time bigint NOT NULL,
    announced_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
CREATE TABLE auditgraph.application_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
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
    digest uuid,
    client text COLLATE pg_catalog."C",
    id_prefix text COLLATE pg_catalog."C",
    connected_at text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.context_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    context text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.context_user_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    context_user text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.database_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    database text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.derivation (
    is_only_row boolean DEFAULT true NOT NULL,
    rules text NOT NULL,
    rebuild_rules text,
    done_time bigint,
    done_key uuid,
    done_count bigint DEFAULT 0 NOT NULL
);
CREATE SEQUENCE auditgraph.dictionary_generations
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE auditgraph.error_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    error text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.findings (
    day integer NOT NULL,
    subject_key text NOT NULL COLLATE pg_catalog."C",
    subject_dimension text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    from_time bigint NOT NULL,
    to_time bigint NOT NULL,
    severity auditgraph.finding_severity NOT NULL,
    summary text NOT NULL,
    kinds text[] NOT NULL,
    signals json NOT NULL,
    raising bigint NOT NULL,
    raised_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE auditgraph.fingerprint_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    fingerprint text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.former_keys (
    former_time bigint NOT NULL,
    former_key uuid NOT NULL,
    "time" bigint NOT NULL,
    key uuid NOT NULL
);
CREATE VIEW auditgraph.generations AS
 SELECT refuse_format_1.grain,
    refuse_format_1.hour,
    refuse_format_1.stored,
    refuse_format_1.summarized,
    refuse_format_1.changed_at,
    refuse_format_1.last_value,
    refuse_format_1.is_called
   FROM auditgraph.refuse_format_1() refuse_format_1(grain, hour, stored, summarized, changed_at, last_value, is_called);
CREATE TABLE auditgraph.host_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    client_host text COLLATE pg_catalog."C",
    address text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.judged_days (
    day integer NOT NULL,
    profile bytea NOT NULL,
    profile_basis text NOT NULL,
    findings_basis text
);
CREATE TABLE auditgraph.kind_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    statement_type text COLLATE pg_catalog."C",
    category text COLLATE pg_catalog."C",
    activity_type text COLLATE pg_catalog."C",
    is_sensitive text COLLATE pg_catalog."C",
    is_error text COLLATE pg_catalog."C",
    policy_violated text COLLATE pg_catalog."C",
    blocked text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.label_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    label text COLLATE pg_catalog."C",
    tag text COLLATE pg_catalog."C",
    access_type text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.layout_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    layout text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.literal_blocks (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    minute integer NOT NULL,
    count integer NOT NULL,
    is_incomplete boolean NOT NULL,
    literals text COLLATE pg_catalog."C"
);
ALTER TABLE ONLY auditgraph.literal_blocks ALTER COLUMN literals SET STORAGE EXTERNAL;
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
CREATE TABLE auditgraph.period_counts (
    grain smallint NOT NULL,
    hour integer NOT NULL,
    stored bigint NOT NULL,
    summarized bigint DEFAULT 0 NOT NULL,
    changed_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE VIEW auditgraph.periods AS
 SELECT refuse_format_1.grain,
    refuse_format_1.hour,
    refuse_format_1.stored,
    refuse_format_1.summarized,
    refuse_format_1.changed_at,
    refuse_format_1.last_value,
    refuse_format_1.is_called
   FROM auditgraph.refuse_format_1() refuse_format_1(grain, hour, stored, summarized, changed_at, last_value, is_called);
CREATE SEQUENCE auditgraph.raisings
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE auditgraph.rejects (
    id bigint NOT NULL,
    digest uuid NOT NULL,
    source text NOT NULL,
    line bigint NOT NULL,
    cause text NOT NULL,
    original bytea NOT NULL,
    rejected_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * '1000000000'::numeric))::bigint NOT NULL,
    "time" bigint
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
    digest uuid,
    repo text COLLATE pg_catalog."C",
    repo_id text COLLATE pg_catalog."C",
    repo_type text COLLATE pg_catalog."C",
    sidecar text COLLATE pg_catalog."C",
    service text COLLATE pg_catalog."C",
    repo_key text COLLATE pg_catalog."C",
    repo_host text COLLATE pg_catalog."C",
    repo_port text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.reviews (
    id bigint NOT NULL,
    day integer NOT NULL,
    subject_key text NOT NULL COLLATE pg_catalog."C",
    kinds text[] NOT NULL,
    "time" bigint NOT NULL,
    reviewer text,
    status text NOT NULL,
    note text,
    mute_until bigint
);
ALTER TABLE auditgraph.reviews ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME auditgraph.reviews_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE auditgraph.rollup_actors (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    user_id integer,
    repo_id integer,
    application_id integer,
    has_context_user integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_details (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    kind_id integer,
    user_id integer,
    repo_id integer,
    application_id integer,
    host_id integer,
    label_id integer,
    access_id integer,
    fingerprint_id integer,
    template_id integer,
    violation_id integer,
    error_id integer,
    database_id integer,
    has_context_user integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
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
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_labels (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    kind_id integer,
    label_id integer,
    user_id integer,
    repo_id integer,
    violation_id integer,
    error_id integer,
    database_id integer,
    has_context_user integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    records_count integer,
    bytes_count integer,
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
    violation_id integer,
    error_id integer,
    database_id integer,
    has_context_user integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_origins (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    repo_id integer,
    user_id integer,
    application_id integer,
    host_id integer,
    sidecar_node_id integer,
    has_context_user integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.rollup_outcomes (
    hour integer NOT NULL,
    grain smallint NOT NULL,
    kind_id integer,
    repo_id integer,
    violation_id integer,
    error_id integer,
    database_id integer,
    has_context_user integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    records_count integer,
    bytes_count integer,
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
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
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
    sidecar_node_id integer,
    has_context_user integer,
    session_id integer,
    client_id integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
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
    template_id integer,
    violation_id integer,
    error_id integer,
    database_id integer,
    has_context_user integer,
    count integer,
    records_sum double precision,
    bytes_sum double precision,
    execution_nanos_sum double precision,
    last_seen bigint,
    violation_count integer,
    error_count integer,
    sensitive_count integer,
    blocked_count integer,
    first_seen bigint,
    records_max double precision,
    bytes_max double precision,
    execution_nanos_max double precision,
    records_min double precision,
    bytes_min double precision,
    execution_nanos_min double precision,
    records_count integer,
    bytes_count integer,
    execution_nanos_count integer
);
CREATE TABLE auditgraph.session_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    session text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.sidecar_node_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    sidecar_node text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.template_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    template text COLLATE pg_catalog."C"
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
    digest uuid,
    identity text COLLATE pg_catalog."C",
    identity_kind text COLLATE pg_catalog."C",
    "group" text COLLATE pg_catalog."C",
    repo_user text COLLATE pg_catalog."C",
    db_role text COLLATE pg_catalog."C",
    user_group text COLLATE pg_catalog."C",
    context_service text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.violation_entries (
    id integer NOT NULL,
    entry integer NOT NULL,
    digest uuid,
    policy text COLLATE pg_catalog."C",
    policy_id text COLLATE pg_catalog."C",
    severity text COLLATE pg_catalog."C",
    violation_label text COLLATE pg_catalog."C",
    violation_access_type text COLLATE pg_catalog."C",
    policy_key text COLLATE pg_catalog."C"
);
CREATE TABLE auditgraph.webhooks (
    url_digest text NOT NULL COLLATE pg_catalog."C",
    last_raising bigint NOT NULL
);
CREATE VIEW auditgraph_views.accesses AS
 SELECT a.key AS activity_key,
    timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + (((a."time" / 1000))::double precision * '00:00:00.000001'::interval))) AS occurred_at,
    user_entry.identity,
    user_entry."group" AS access_group,
    repo_entry.repo,
    e.dataset,
    e.field,
    e.label,
    e.tag,
    e.access_type
   FROM (((auditgraph.activity_rows a
     JOIN auditgraph.access_entries e ON ((e.id = a.access_id)))
     LEFT JOIN auditgraph.user_entries user_entry ON (((user_entry.id = a.user_id) AND (user_entry.entry = 0))))
     LEFT JOIN auditgraph.repo_entries repo_entry ON (((repo_entry.id = a.repo_id) AND (repo_entry.entry = 0))));
CREATE VIEW auditgraph_views.activities AS
 SELECT a.key AS activity_key,
    timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + (((a."time" / 1000))::double precision * '00:00:00.000001'::interval))) AS occurred_at,
    a."time" AS time_nanos,
    (
        CASE
            WHEN (a.activity_id ~~ '+%'::text) THEN client_entry.id_prefix
            ELSE ''::text
        END || substr(a.activity_id, 2)) AS activity_id,
    ( SELECT string_agg(kind_entries.activity_type, ','::text ORDER BY kind_entries.entry) AS string_agg
           FROM auditgraph.kind_entries
          WHERE (kind_entries.id = a.kind_id)) AS activity_types,
    user_entry.identity,
    user_entry.identity_kind,
    user_entry."group" AS access_group,
    user_entry.repo_user,
    user_entry.db_role,
    context_user_entry.context_user,
    repo_entry.repo,
    repo_entry.repo_id,
    repo_entry.repo_type,
    repo_entry.sidecar,
    repo_entry.service,
    application_entry.application,
    host_entry.client_host,
    session_entry.session AS connection_id,
    kind_entry.statement_type,
    kind_entry.category,
    fingerprint_entry.fingerprint,
        CASE
            WHEN (a.literals IS NULL) THEN template_entry.template
            WHEN starts_with(a.literals, chr(31)) THEN substr(a.literals, 2)
            ELSE format(replace(replace(template_entry.template, '%'::text, '%%'::text), chr(31), '%s'::text), VARIADIC string_to_array(a.literals, chr(31)))
        END AS statement,
    a.is_sensitive,
    a.is_error,
    (kind_entry.policy_violated IS NOT NULL) AS policy_violated,
    a.blocked,
    a.violation_count,
    a.records,
    a.bytes,
    (a.execution_nanos / ('1000000'::numeric)::double precision) AS execution_time_ms,
    ( SELECT string_agg(database_entries.database, ','::text ORDER BY database_entries.entry) AS string_agg
           FROM auditgraph.database_entries
          WHERE (database_entries.id = a.database_id)) AS databases,
    error_entry.error,
    user_entry.context_service,
    sidecar_node_entry.sidecar_node
   FROM ((((((((((((auditgraph.activity_rows a
     LEFT JOIN auditgraph.client_entries client_entry ON (((client_entry.id = a.client_id) AND (client_entry.entry = 0))))
     LEFT JOIN auditgraph.template_entries template_entry ON (((template_entry.id = a.template_id) AND (template_entry.entry = 0))))
     LEFT JOIN auditgraph.user_entries user_entry ON (((user_entry.id = a.user_id) AND (user_entry.entry = 0))))
     LEFT JOIN auditgraph.context_user_entries context_user_entry ON (((context_user_entry.id = a.context_user_id) AND (context_user_entry.entry = 0))))
     LEFT JOIN auditgraph.repo_entries repo_entry ON (((repo_entry.id = a.repo_id) AND (repo_entry.entry = 0))))
     LEFT JOIN auditgraph.application_entries application_entry ON (((application_entry.id = a.application_id) AND (application_entry.entry = 0))))
     LEFT JOIN auditgraph.host_entries host_entry ON (((host_entry.id = a.host_id) AND (host_entry.entry = 0))))
     LEFT JOIN auditgraph.session_entries session_entry ON (((session_entry.id = a.session_id) AND (session_entry.entry = 0))))
     LEFT JOIN auditgraph.kind_entries kind_entry ON (((kind_entry.id = a.kind_id) AND (kind_entry.entry = 0))))
     LEFT JOIN auditgraph.fingerprint_entries fingerprint_entry ON (((fingerprint_entry.id = a.fingerprint_id) AND (fingerprint_entry.entry = 0))))
     LEFT JOIN auditgraph.error_entries error_entry ON (((error_entry.id = a.error_id) AND (error_entry.entry = 0))))
     LEFT JOIN auditgraph.sidecar_node_entries sidecar_node_entry ON (((sidecar_node_entry.id = a.sidecar_node_id) AND (sidecar_node_entry.entry = 0))));
CREATE VIEW auditgraph_views.daily_totals AS
 SELECT ('1970-01-01'::date + (a.hour / 24)) AS day,
    repo_entry.repo,
    (sum(a.count))::bigint AS activities,
    (sum(a.error_count))::bigint AS errors,
    (sum(a.sensitive_count))::bigint AS sensitive,
    (sum(a.blocked_count))::bigint AS blocked,
    (sum(a.violation_count))::bigint AS violations,
    COALESCE(sum(a.records_sum), (0)::double precision) AS records,
    COALESCE(sum(a.bytes_sum), (0)::double precision) AS bytes,
    (COALESCE(sum(a.execution_nanos_sum), (0)::double precision) / ('1000000'::numeric)::double precision) AS execution_time_ms
   FROM (( SELECT rollup_repos.hour,
            rollup_repos.repo_id,
            rollup_repos.count,
            COALESCE(rollup_repos.error_count, 0) AS error_count,
            COALESCE(rollup_repos.sensitive_count, 0) AS sensitive_count,
            COALESCE(rollup_repos.blocked_count, 0) AS blocked_count,
            COALESCE(rollup_repos.violation_count, 0) AS violation_count,
            rollup_repos.records_sum,
            rollup_repos.bytes_sum,
            rollup_repos.execution_nanos_sum
           FROM auditgraph.rollup_repos
          WHERE ((rollup_repos.grain = 24) AND (rollup_repos.hour IN ( SELECT period_counts.hour
                   FROM auditgraph.period_counts
                  WHERE ((period_counts.grain = 24) AND (period_counts.stored = period_counts.summarized)))))
        UNION ALL
         SELECT stale.hour,
            activity_rows.repo_id,
            count(*) AS count,
            count(*) FILTER (WHERE activity_rows.is_error) AS count,
            count(*) FILTER (WHERE activity_rows.is_sensitive) AS count,
            count(*) FILTER (WHERE activity_rows.blocked) AS count,
            sum(activity_rows.violation_count) AS sum,
            sum(activity_rows.records) AS sum,
            sum(activity_rows.bytes) AS sum,
            sum(activity_rows.execution_nanos) AS sum
           FROM (( SELECT period_counts.hour
                   FROM auditgraph.period_counts
                  WHERE ((period_counts.grain = 24) AND (period_counts.stored <> period_counts.summarized))) stale
             JOIN auditgraph.activity_rows ON (((activity_rows."time" >= (stale.hour * '3600000000000'::bigint)) AND (activity_rows."time" < ((stale.hour + 24) * '3600000000000'::bigint)))))
          GROUP BY stale.hour, activity_rows.repo_id) a
     LEFT JOIN auditgraph.repo_entries repo_entry ON (((repo_entry.id = a.repo_id) AND (repo_entry.entry = 0))))
  GROUP BY ('1970-01-01'::date + (a.hour / 24)), repo_entry.repo;
CREATE VIEW auditgraph_views.violations AS
 SELECT a.key AS activity_key,
    timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + (((a."time" / 1000))::double precision * '00:00:00.000001'::interval))) AS occurred_at,
    user_entry.identity,
    user_entry."group" AS access_group,
    repo_entry.repo,
    v.policy,
    v.policy_id,
    v.severity,
    v.violation_label AS label,
    v.violation_access_type AS access_type,
    a.blocked
   FROM (((auditgraph.activity_rows a
     JOIN auditgraph.violation_entries v ON ((v.id = a.violation_id)))
     LEFT JOIN auditgraph.user_entries user_entry ON (((user_entry.id = a.user_id) AND (user_entry.entry = 0))))
     LEFT JOIN auditgraph.repo_entries repo_entry ON (((repo_entry.id = a.repo_id) AND (repo_entry.entry = 0))))
  WHERE (a.violation_id <> 0);
ALTER TABLE ONLY auditgraph.activity_rows ATTACH PARTITION auditgraph.activities_2025_02 FOR VALUES FROM ('1738368000000000000') TO ('1740787200000000000');
ALTER TABLE ONLY auditgraph.activity_rows ATTACH PARTITION auditgraph.activities_2025_03 FOR VALUES FROM ('1740787200000000000') TO ('1743465600000000000');
ALTER TABLE ONLY auditgraph.migrations ALTER COLUMN id SET DEFAULT nextval('auditgraph.migrations_id_seq'::regclass);
INSERT INTO auditgraph.access_entries VALUES
	(1, 0, '296127a7-a30e-43df-d28e-bff38cc469c4', 'public.orders', NULL, NULL, NULL, 'read'),
	(2, 0, '7bacf951-4db2-9ced-b857-ec3b0d670488', 'users', NULL, NULL, NULL, 'read'),
	(2, 1, '7bacf951-4db2-9ced-b857-ec3b0d670488', 'users', 'users.card', 'CCN', 'PCI', 'read'),
	(2, 2, '7bacf951-4db2-9ced-b857-ec3b0d670488', 'users', 'users.card', 'CCN', 'PII', 'read');
INSERT INTO auditgraph.activities_2025_02 VALUES
	(1739156410250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 850634445, 1, '9683bcf3-d3e2-ed71-c9bb-75055c5e7fae', '=attack:0', NULL, ''),
	(1739156411250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1362185473, 1, '4209194f-aeb1-a989-2fd8-19a9bf48f1ba', '=attack:1', NULL, ''),
	(1739156412250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1439085535, 1, '39fd7f57-e615-e7eb-d0f5-196ad195e602', '=attack:2', NULL, ''),
	(1739156413250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -192100997, 1, '31168cce-3b4d-a996-7b82-4df18100cc08', '=attack:3', NULL, ''),
	(1739156414250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1311449712, 1, 'f4ed0048-432d-8f44-0275-240f2b3cfc93', '=attack:4', NULL, ''),
	(1739156415250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1645727821, 1, '2a089049-b25a-7ad8-9772-77f3c5cd8eb9', '=attack:5', NULL, ''),
	(1739156416250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1594507453, 1, '08a8a9e6-3753-a41d-ccdc-883ceafd6c9c', '=attack:6', NULL, ''),
	(1739156417250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1925625435, 1, 'b88277cf-c8d0-3a00-e6c3-ade20e0e6bca', '=attack:7', NULL, ''),
	(1739156418250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -696904263, 1, 'fef74a44-46b8-212e-94fd-4a77f796f00c', '=attack:8', NULL, ''),
	(1739156419250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1871790240, 1, '93fe3925-5e66-d74b-ce0a-345ee7ea719e', '=attack:9', NULL, ''),
	(1739156420250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1083625600, 1, '8eb6d48e-c920-3883-0610-1f92d31146cd', '=attack:10', NULL, ''),
	(1739156421250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -450662204, 1, '2882b9dc-c25d-9d79-88d0-421573b111b5', '=attack:11', NULL, ''),
	(1739156422250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1636773873, 1, 'fd818dd2-354c-f589-a293-ff762aa03450', '=attack:12', NULL, ''),
	(1739156423250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -2077398635, 1, '2539ef02-6ec3-1329-58fa-7b391c6bdc19', '=attack:13', NULL, ''),
	(1739156424250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1509900897, 1, 'fca153b1-17bb-2f07-3777-55ec0af3404e', '=attack:14', NULL, ''),
	(1739156425250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1609616419, 1, 'fb48aa15-1eb1-2c56-56e6-b4f313d197b1', '=attack:15', NULL, ''),
	(1739156426250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -167271053, 1, '148379b2-8cf9-2d52-2b6b-392fc649c932', '=attack:16', NULL, ''),
	(1739156427250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 626702947, 1, 'e96f0f0a-e1dc-234e-3ec1-85dc66620a55', '=attack:17', NULL, ''),
	(1739156428250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 334695045, 1, 'b8b9d202-e96a-458f-4bf7-bad1b2f9af9b', '=attack:18', NULL, ''),
	(1739156429250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2140100973, 1, '154eb570-315a-5c61-2497-a20e3b3c6e02', '=attack:19', NULL, ''),
	(1739156430250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -278738149, 1, '20fb7176-7d0a-1ae3-51dc-dbe7b7687ebb', '=attack:20', NULL, ''),
	(1739156431250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 631685894, 1, '0e28f68b-a9c2-8afe-a932-2c1abb9ad202', '=attack:21', NULL, ''),
	(1739156432250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1699471932, 1, '606b7f14-1a0b-7f61-1ee4-231eef3eff1a', '=attack:22', NULL, ''),
	(1739156433250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -622789922, 1, 'eb464883-6f97-1d0a-1eb3-f8d68f9dc174', '=attack:23', NULL, ''),
	(1739156434250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -374322667, 1, 'f34dc196-a3d2-edb4-483c-bbc0310f9c9a', '=attack:24', NULL, ''),
	(1739156435250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -155303521, 1, '12da8162-1da0-7268-75d5-7671bb06f237', '=attack:25', NULL, ''),
	(1739156436250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1516470997, 1, '2225a6a8-b1c6-b00d-9ffc-c310d199897d', '=attack:26', NULL, ''),
	(1739156437250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1667814433, 1, '3bbdd8ef-17b9-03fe-b0cc-fdfc255fbbf8', '=attack:27', NULL, ''),
	(1739156438250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 655448583, 1, '199e527e-e358-894d-48b4-bcbe28baca13', '=attack:28', NULL, ''),
	(1739156439250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 538771257, 1, 'eddc7fbc-bb27-3de2-ddf6-6638f306f85b', '=attack:29', NULL, ''),
	(1739156440250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 265606423, 1, '3ca31c80-2c9d-55d3-e7e2-faae1bb9fe64', '=attack:30', NULL, ''),
	(1739156441250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1266691093, 1, '54ebee40-b3a5-bbe2-ddc3-e7cf032eeed2', '=attack:31', NULL, ''),
	(1739156442250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 251598216, 1, '1f27391b-e9a3-670a-84a7-b2b5dbb76547', '=attack:32', NULL, ''),
	(1739156443250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -444181887, 1, '1115337d-ea5e-330a-8268-72a3eb7e99e7', '=attack:33', NULL, ''),
	(1739156444250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 681090842, 1, 'fb6fe26d-bd19-31fa-b45d-2128a2d067be', '=attack:34', NULL, ''),
	(1739156445250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 271302817, 1, '0d8142fd-5a3e-7d1e-f9de-22e83d6b1c9b', '=attack:35', NULL, ''),
	(1739156446250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -777505189, 1, 'e61ec053-c259-d65d-9f05-9b08bef6684e', '=attack:36', NULL, ''),
	(1739156447250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -2041195628, 1, '99ff8fce-3023-6cdf-eca7-0fa215aaf6cf', '=attack:37', NULL, ''),
	(1739156448250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 766044153, 1, '37c4f945-c382-6f2c-83e9-0d958d5913b7', '=attack:38', NULL, ''),
	(1739156449250000000, NULL, NULL, NULL, 0, false, false, false, false, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 213595036, 1, '82d0ed2f-9b55-2776-4610-28c9b2bf3f84', '=attack:39', NULL, ''),
	(1739260800125000000, 3, NULL, NULL, 0, false, false, false, false, 2, 0, 2, 0, 0, 1, 2, 1, 1, 0, 1, 0, 0, 1, 1, 2, 2, 2, 787934280, 2, '6249cc75-907b-5a3c-bef8-fb4e5bc2cef8', '=42:1.1', NULL, '[{"timestamp":"2025-02-11 08:00:00.125 UTC","error_severity":"LOG","message":"AUDIT: SESSION,1,1,READ,SELECT,TABLE,public.orders,<request.statement>,<not logged>,3"}]');
INSERT INTO auditgraph.activities_2025_03 VALUES
	(1740830400000120000, 10, 200, 1500000, 1, false, true, false, true, 3, 0, 3, 1, 2, 2, 3, 2, 2, 1, 0, 0, 0, 2, 2, 3, 3, 3, 1591159457, 3, '0d84ef1c-be33-52f0-e54d-1f52398d1119', '+:1', '7''a%''', '[{"policyId":"p1","policyName":"row limit","severity":"High","label":"CCN","accessType":"read","reasons":["10 rows"]}]'),
	(1740834000000000000, NULL, NULL, 250000, 0, false, false, false, false, 4, 0, 4, 0, 0, 2, 4, 3, 0, 0, 0, 0, 0, 0, 3, 4, 4, 4, 1591159457, 3, '1e6c8f9d-8a9e-9349-84ed-258f4fe389ca', '+:2', NULL, ''),
	(1740916800000000001, 5, 50, 2000000000, 0, true, false, true, false, 5, 1, 5, 0, 3, 3, 5, 4, 0, 0, 0, 0, 0, 0, 4, 5, 5, 5, -941720805, 3, '239cce7b-56f0-c01f-2abb-fa116eb372c4', '=other', '5', '"caller"{"n":1}'),
	(1740924900000000000, 3, NULL, 60000000000, 0, false, false, false, true, 6, 0, 5, 0, 0, 0, 0, 5, 0, 0, 0, 0, 0, 0, 5, 6, 0, 6, 1989498354, 3, '567ac0d7-751e-9f3d-17ca-b0eb94246b81', '=odd', 'SELECT E'''', ''100%'', ?', '"2025-03-02T20:00:00+05:45""3""1m0s"[12345678901234567891,1.0]'),
	(1740960000000000000, NULL, NULL, 500000, 0, false, false, false, false, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6, 7, 1532974712, 4, 'f3fd5d27-d4a4-22b7-0fd6-41868d08bfa3', NULL, NULL, '"none"');
INSERT INTO auditgraph.announcements VALUES
	(731, 1, 40, 1739156410250000000, 1739156449250000001, '2026-12-24 06:00:02.114661+00'),
	(776, 2, 1, 1739260800125000000, 1739260800125000001, '2026-12-24 06:00:04.347315+00'),
	(798, 3, 4, 1740830400000120000, 1740924900000000001, '2026-12-24 06:00:04.91795+00'),
	(824, 4, 1, 1740960000000000000, 1740960000000000001, '2026-12-24 06:00:05.095624+00');
INSERT INTO auditgraph.application_entries VALUES
	(1, 0, '57d552b9-ec1e-7473-cb1e-f1a210febd34', 'psql');
INSERT INTO auditgraph.client_entries VALUES
	(1, 0, '855a8728-424f-edee-5210-c8d7b5d128ed', '{"host":"203.0.113.9"}', NULL, NULL),
	(2, 0, '24769636-ad99-03ad-f1c6-b55fffe8680b', '{"connectionId":"42:clerk@shop"}', '42:clerk@shop', NULL),
	(3, 0, '7cdc750d-1bbd-8e4f-b535-7ec1348aa252', '{"connectionId":"c1","connectionTime":"2025-03-01 11:59:00 +0000 UTC","host":"192.0.2.1","applicationName":"psql"}', 'c1', '1740830340000000000'),
	(4, 0, 'ba95ad7d-61fe-b619-3d61-0bc13b1d263b', '{"connectionId":"c1"}', 'c1', NULL),
	(5, 0, '0826558b-8229-c83e-6c7c-6aeed2ab24bb', '{"connectionID":"c2","host":"2001:db8::1"}', 'c2', NULL),
	(6, 0, 'e0375f5d-e48c-414c-ddfc-b85c087aab2f', 'null', NULL, NULL);
INSERT INTO auditgraph.context_entries VALUES
	(1, 0, 'd66b6629-10fe-3485-1d95-be71f19d69dd', '"identity":{"repoUser":"admin"},"repo":{"name":"ledger"}'),
	(2, 0, '11bfcdf2-f3b2-fca1-9dd0-56e0db439d2e', '"identity":{"repoUser":"clerk"},"repo":{"name":"shop","type":"postgresql"}"svc":"pgaudit"'),
	(3, 0, '21e98426-72ce-7934-383a-92e43c1cb30d', '"svc":"pg-wire","identity":{"endUserEmail":"Ops@Example.test","repoUser":"app","group":"SRE","userGroups":["SRE","Staff"]},"repo":{"id":"r1","name":"ledger","type":"PostgreSQL"}"searchPath":["public"]'),
	(4, 0, 'd986b989-851c-413d-db91-c4d29bcc9812', '"identity":{"endUser":"ops@example.test"},"repo":{"id":"r1","name":"ledger"}'),
	(5, 0, 'df520d40-5f27-9b1d-5df1-89a39bedb2c6', '"identity":{"repoUser":"etl","ssoGroup":"Jobs"},"repo":{"name":"events"}'),
	(6, 0, 'efd22e0a-9dc9-a58b-f56f-89f4cbc666fb', '"identity":{"repoUser":"nul\u0000 half\ud800 😀"},"repo":{"name":"events"}');
INSERT INTO auditgraph.context_user_entries VALUES
	(1, 0, 'd41dcfe2-e05c-39a4-3322-1599abf28f92', 'caller');
INSERT INTO auditgraph.database_entries VALUES
	(1, 0, '92a69162-8fbe-c336-481f-f591528390aa', 'shop');
INSERT INTO auditgraph.derivation VALUES
	(true, '1 user(identity,identityKind,group,repoUser,dbRole,userGroup,contextService) contextUser(contextUser) repo(repo,repoId,repoType,sidecar,service,repoKey,repoHost,repoPort) application(application) host(clientHost,address) session(session) kind(statementType,category,activityType,isSensitive,isError,policyViolated,blocked) fingerprint(fingerprint) access(dataset,field,label,tag,accessType) violation(policy,policyId,severity,violationLabel,violationAccessType,policyKey) database(database) error(error) sidecarNode(sidecarNode) label(label,tag,accessType) template(template) context(context) client(client,idPrefix,connectedAt) layout(layout)', NULL, NULL, NULL, 0);
INSERT INTO auditgraph.findings VALUES
	(20129, 'dbd314b6b71cb6383885c5e6884d4108', 'clientHost', '203.0.113.9', 1739145600000000000, 1739232000000000000, 'MEDIUM', '203.0.113.9 failed to log in 40 times as admin; there is too little history to say what is usual.', '{LOGIN_ATTACK}', '[{"kind":"LOGIN_ATTACK","summary":"Failed to log in 40 times as admin; there is too little history to say what is usual.","observed":40,"expected":null,"unit":"activities","filter":{"clientHost":{"eq":"203.0.113.9"},"activityType":{"eq":"authenticationFailure"},"from":"2025-02-10T00:00:00.000Z","to":"2025-02-11T00:00:00.000Z"}}]', 1, '2026-12-24 06:00:02.456022+00');
INSERT INTO auditgraph.fingerprint_entries VALUES
	(1, 0, '811286e1-305b-36ab-0c56-b6594216d8f6', 'SELECT * FROM orders JOIN items USING (id)'),
	(2, 0, 'dbf0bdba-1fe8-f8eb-1bbb-c87570fc65aa', 'SELECT card FROM users WHERE id = ? AND name LIKE ?'),
	(3, 0, 'ebe68410-823a-8b99-1225-85a93c0e6842', 'COMMIT'),
	(4, 0, 'f0d92fd7-8238-953d-97f6-e16bbcfebf34', '{"find": "clicks", "filter": {"n": ?}}'),
	(5, 0, '36ca7e4e-8ab0-6990-ac1b-caf2d4d26550', 'SELECT ?, ?, ?');
INSERT INTO auditgraph.host_entries VALUES
	(1, 0, 'd217c9fd-e68a-491b-ca86-72ec8b941b61', '203.0.113.9', '203.0.113.9'),
	(2, 0, '01467435-c7ad-854e-c81e-f2c64f283bff', '192.0.2.1', '192.0.2.1'),
	(3, 0, '51142d93-735b-baf8-cc09-267d904e02ee', '2001:db8::1', '2001:db8::1');
INSERT INTO auditgraph.judged_days VALUES
	(20129, '\x1f8b08000000000000038d8c3b0ac3301044ef32f562e44f63dd20901b0415c2dad80b8a14f4298cf1dd8d63923a4c31bc81371b9c5da13bd57623411c87224538433f0ce169c5b3bbc759c2b96c58622ed0e854dfa8a66dfb66c4cf5aa161dd4b020853aca1400f6a37841c6b9af83a48fc8ed0f0ec664ea00fdf1c74a8de13b2389e6cfae2126b3a35456786abfe88d9cd7e0098a8e01ad9000000', '2:40@1798092002.109275', '1K5eNInEBuInv92toCkDgAVX99Xi1Lh1DiVJUGG1BCU='),
	(20130, '\x1f8b08000000000000039d50b14ec5300cfc17cf164afb104899599018d85107bfc4af8d0849642742e8a9ff8edad782ca88bcf82e67dfc557f0f405b637ddc92004cfa9861a58c1be5d21d10783051759de018f4a7d65d19cc05e282a238c925b59c606842937595a83c7eaf02f73a801c1c5c0a9dedca7ac156c6a312250293138aa6171bc512eb754c176f380204c5ec15e7f4804c99f0af63423443a73dc9279aaa4bc1a4069e718dc5d16cfa2b06eb934a5456a103ca7b0f7eb03fba7dfe125ea4469e41d085365bf99482e65073a515955fd7dd79b07d33f9a61897ca110d9bfe431a46d87e6266ebbbc70c96041a75c0057f4ecf78f6bf0ec4876f8df63cfc3fc0d2e3cf9c3fd010000', '2:1@1798092004.344622', 'dhqdL80n0wnqJ/yClhN3QjN8aPOVyShmZCn83Kl0OEg=');
INSERT INTO auditgraph.kind_entries VALUES
	(1, 0, '62856002-92e0-b74c-9d0c-bd9850e541a2', NULL, NULL, 'authenticationFailure', NULL, NULL, NULL, NULL),
	(2, 0, '31df32cf-f8fa-426c-3e4b-e5a2fd56f4f2', 'SELECT', 'dataRead', 'query', NULL, NULL, NULL, NULL),
	(3, 0, '3718b251-27f3-3f75-73a4-9f83aa98714c', 'SELECT', 'dataRead', 'query', 'true', NULL, 'true', NULL),
	(4, 0, '034ab741-db34-fee2-56d8-b417efb87560', 'COMMIT', 'queryFlow', 'query', NULL, NULL, NULL, NULL),
	(5, 0, '114bde4b-d1f3-24de-7322-e9125e08dc40', 'FIND', 'dataRead', 'query', NULL, 'true', NULL, 'true');
INSERT INTO auditgraph.label_entries VALUES
	(1, 0, 'cadb6fb3-6786-bdef-fa3d-4f11ad566084', NULL, NULL, 'read'),
	(2, 0, '2f301fc8-5ebd-839e-4113-f800764c2f80', NULL, NULL, 'read'),
	(2, 1, '2f301fc8-5ebd-839e-4113-f800764c2f80', 'CCN', 'PCI', 'read'),
	(2, 2, '2f301fc8-5ebd-839e-4113-f800764c2f80', 'CCN', 'PII', 'read');
INSERT INTO auditgraph.layout_entries VALUES
	(1, 0, '18332e14-bc78-1851-a045-754c28826081', '{"activityId":,"activityTime":,"@timestamp":,"date":,"activityTypes":["authenticationFailure"],,"client":}'),
	(2, 0, '649d59d8-06d2-3349-0e25-30220e946638', '{"activityId":,"activityTime":,"activityTypes":["query"],,"client":,"request":{"statement":,"statementType":"SELECT","datasetsAccessed":[{"dataset":"public.orders","accessType":"read"}],"database":"shop"},"response":{"isError":false,"records":},,"pgaudit":}'),
	(3, 0, 'a8a487db-7df7-18a8-ecfa-c2fb10623722', '{"activityId":,"activityTime":,"activityTimeNanos":,"time":,"activityTypes":["query"],,"client":,"request":{"statement":,"statementType":"SELECT","isSensitive":true,"datasetsAccessed":[{"dataset":"users","accessType":"read"}],"fieldsAccessed":[{"field":"users.card","label":"CCN","tags":["PCI","PII"],"accessType":"read"}],},"response":{"message":"Ok","isError":false,"records":,"bytes":,"executionTime":,"executionTimeNanos":},"policyViolated":true,"policyViolations":}'),
	(4, 0, 'c0d2cb17-786c-7299-17db-9dfe664ff41a', '{"activityId":,"activityTime":,"activityTypes":["query"],,"client":,"request":{"statement":,"statementType":"COMMIT"},"response":{"executionTime":}}'),
	(5, 0, '9903244b-d819-7c47-cb1f-aaa871da963c', '{"activityID":,"activityTimeNanos":,"activityTypes":"query",,"client":,"cyralContext":{"user":,"attributes":},"request":{"statement":,"statementType":"find"},"response":{"isError":true,"rowsAffected":,"bytesAffected":,"executionTime":},"blockedQuery":true}'),
	(6, 0, 'b1429150-c1f2-9772-5d06-716ddf354fe8', '{"activityId":,"activityTime":,,"request":{"statement":},"response":{"records":,"executionTime":},"unknown":}'),
	(7, 0, '49adbbdd-a08d-86ca-7092-e12b3adb1e2b', '{"activityTypes":["authenticationFailure"],"time":,"client":,"request":,"response":{"executionTime":},"policyViolations":[]}');
INSERT INTO auditgraph.literal_blocks VALUES
	(483099, 1, 28985940, 40, false, NULL),
	(483128, 1, 28987680, 1, false, NULL),
	(483564, 1, 29013840, 1, false, '7''a%'''),
	(483565, 1, 29013900, 1, false, NULL),
	(483588, 1, 29015280, 1, false, NULL),
	(483590, 1, 29015415, 1, false, 'SELECT E'''', ''100%'', ?');
INSERT INTO auditgraph.migrations VALUES
	(1, '5d598cf323f784905501d39822a3786768e62ed1740d9dd1cda585df06f636e5', 1797858220896),
	(2, '4d9c4b926568dd14f53488fcd5fb7bb6f3829b820da2e3084238b35b41602999', 1797858222455),
	(3, 'a83ffe357fce4a3947a0611fb58c9137aacb36ecbc58189986bfe9b3b5442b0d', 1798050000000),
	(4, 'b46c561c59c01544101272d86f12361014c94b5cdf6b4e7494eda3d7024f7803', 1798050060000);
INSERT INTO auditgraph.period_counts VALUES
	(1, 483099, 40, 40, '2026-12-24 06:00:02.109275+00'),
	(4, 483096, 40, 40, '2026-12-24 06:00:02.109275+00'),
	(12, 483096, 40, 40, '2026-12-24 06:00:02.109275+00'),
	(24, 483096, 40, 40, '2026-12-24 06:00:02.109275+00'),
	(1, 483128, 1, 1, '2026-12-24 06:00:04.344622+00'),
	(4, 483128, 1, 1, '2026-12-24 06:00:04.344622+00'),
	(12, 483120, 1, 1, '2026-12-24 06:00:04.344622+00'),
	(24, 483120, 1, 1, '2026-12-24 06:00:04.344622+00'),
	(96, 483072, 41, 41, '2026-12-24 06:00:04.344622+00'),
	(1, 483564, 1, 1, '2026-12-24 06:00:04.915014+00'),
	(1, 483590, 1, 1, '2026-12-24 06:00:04.915014+00'),
	(1, 483565, 1, 1, '2026-12-24 06:00:04.915014+00'),
	(1, 483588, 1, 1, '2026-12-24 06:00:04.915014+00'),
	(4, 483564, 2, 2, '2026-12-24 06:00:04.915014+00'),
	(4, 483588, 2, 2, '2026-12-24 06:00:04.915014+00'),
	(12, 483564, 2, 2, '2026-12-24 06:00:04.915014+00'),
	(12, 483588, 2, 2, '2026-12-24 06:00:04.915014+00'),
	(24, 483552, 2, 2, '2026-12-24 06:00:04.915014+00'),
	(24, 483576, 2, 2, '2026-12-24 06:00:04.915014+00'),
	(1, 483600, 1, 0, '2026-12-24 06:00:05.092769+00'),
	(4, 483600, 1, 0, '2026-12-24 06:00:05.092769+00'),
	(12, 483600, 1, 0, '2026-12-24 06:00:05.092769+00'),
	(24, 483600, 1, 0, '2026-12-24 06:00:05.092769+00'),
	(96, 483552, 5, 4, '2026-12-24 06:00:05.092769+00');
INSERT INTO auditgraph.rejects OVERRIDING SYSTEM VALUE VALUES
	(1, '1c673269-9fa2-183c-0edb-4d8c6bb9ba1b', 'golden.log', 6, 'it is cut off', '\x7b2261637469766974794964223a2200', 1798092005092769000, 1798092005093000000);
INSERT INTO auditgraph.repo_entries VALUES
	(1, 0, 'c3c6ccca-7a9e-1d02-cf07-2281047470a5', 'ledger', NULL, NULL, NULL, NULL, 'name:ledger', NULL, NULL),
	(2, 0, '182e3ca6-f6df-4394-742d-ffb7de6ee25f', 'shop', NULL, 'postgresql', NULL, 'pgaudit', 'name:shop', NULL, NULL),
	(3, 0, '429bba27-2c2e-105f-3eb5-07b2663e7aa2', 'ledger', 'r1', 'postgresql', NULL, 'pg-wire', 'id:r1', NULL, NULL),
	(4, 0, '7811152a-46e2-5bfb-ca6d-30da4f9ba236', 'ledger', 'r1', NULL, NULL, NULL, 'id:r1', NULL, NULL),
	(5, 0, 'e435827f-92f1-516e-0431-5902871b83b5', 'events', NULL, NULL, NULL, NULL, 'name:events', NULL, NULL);
INSERT INTO auditgraph.reviews OVERRIDING SYSTEM VALUE VALUES
	(1, 20129, 'dbd314b6b71cb6383885c5e6884d4108', '{LOGIN_ATTACK}', 1798092004753000000, 'auditor', 'CONFIRMED', 'Blocked at the firewall', NULL);
INSERT INTO auditgraph.rollup_actors VALUES
	(483099, 1, 1, 1, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483096, 24, 1, 1, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483128, 1, 2, 2, 0, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483120, 24, 2, 2, 0, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483072, 96, 1, 1, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483072, 96, 2, 2, 0, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483564, 1, 3, 3, 1, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483565, 1, 4, 4, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483588, 1, 5, 5, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483590, 1, 6, 5, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 24, 3, 3, 1, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 24, 4, 4, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483576, 24, 5, 5, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483576, 24, 6, 5, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 96, 3, 3, 1, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 4, 4, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483552, 96, 5, 5, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 6, 5, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO auditgraph.rollup_details VALUES
	(483096, 12, 1, 1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483120, 12, 2, 2, 2, 0, 0, 1, 1, 1, 1, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483564, 12, 3, 3, 3, 1, 2, 2, 2, 2, 2, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483564, 12, 4, 4, 4, 0, 0, 0, 0, 3, 3, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483588, 12, 0, 6, 5, 0, 0, 0, 0, 5, 5, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483588, 12, 5, 5, 5, 0, 3, 0, 0, 4, 4, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO auditgraph.rollup_kinds VALUES
	(483099, 1, 1, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483096, 24, 1, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483128, 1, 2, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483120, 24, 2, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483564, 1, 3, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483565, 1, 4, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483588, 1, 5, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483590, 1, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 24, 3, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 24, 4, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483576, 24, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483576, 24, 5, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO auditgraph.rollup_labels VALUES
	(483096, 24, 1, 0, 1, 1, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483120, 24, 2, 1, 2, 2, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483072, 96, 1, 0, 1, 1, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483072, 96, 2, 1, 2, 2, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483552, 24, 3, 2, 3, 3, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 24, 4, 0, 4, 4, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483576, 24, 0, 0, 6, 5, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483576, 24, 5, 0, 5, 5, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 0, 0, 6, 5, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 96, 3, 2, 3, 3, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 4, 0, 4, 4, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483552, 96, 5, 0, 5, 5, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO auditgraph.rollup_latencies VALUES
	(483096, 4, 1, NULL, 40),
	(483096, 24, 1, NULL, 40),
	(483128, 4, 2, NULL, 1),
	(483120, 24, 2, NULL, 1),
	(483072, 96, 1, NULL, 40),
	(483072, 96, 2, NULL, 1),
	(483564, 4, 3, 719, 1),
	(483564, 4, 4, 628, 1),
	(483588, 4, 5, 1082, 1),
	(483588, 4, 5, 1254, 1),
	(483552, 24, 3, 719, 1),
	(483552, 24, 4, 628, 1),
	(483576, 24, 5, 1082, 1),
	(483576, 24, 5, 1254, 1),
	(483552, 96, 3, 719, 1),
	(483552, 96, 4, 628, 1),
	(483552, 96, 5, 1082, 1),
	(483552, 96, 5, 1254, 1);
INSERT INTO auditgraph.rollup_operations VALUES
	(483099, 1, 1, 0, 1, 1, 0, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483128, 1, 2, 1, 2, 2, 0, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483564, 1, 3, 2, 3, 3, 1, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483565, 1, 4, 0, 4, 4, 0, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483588, 1, 5, 0, 5, 5, 0, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483590, 1, 0, 0, 6, 5, 0, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO auditgraph.rollup_origins VALUES
	(483096, 24, 1, 1, 0, 1, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483120, 24, 2, 2, 0, 0, 0, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483072, 96, 1, 1, 0, 1, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483072, 96, 2, 2, 0, 0, 0, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483552, 24, 3, 3, 1, 2, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 24, 4, 4, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483576, 24, 5, 5, 0, 3, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483576, 24, 5, 6, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 96, 3, 3, 1, 2, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 4, 4, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483552, 96, 5, 5, 0, 3, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 5, 6, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO auditgraph.rollup_outcomes VALUES
	(483099, 1, 1, 1, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483096, 24, 1, 1, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483128, 1, 2, 2, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483120, 24, 2, 2, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483072, 96, 1, 1, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483072, 96, 2, 2, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483564, 1, 3, 3, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483565, 1, 4, 4, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483588, 1, 5, 5, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483590, 1, 0, 5, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 24, 3, 3, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 24, 4, 4, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483576, 24, 0, 5, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483576, 24, 5, 5, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 0, 5, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 96, 3, 3, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 4, 4, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483552, 96, 5, 5, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO auditgraph.rollup_repos VALUES
	(483099, 1, 1, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483096, 24, 1, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483128, 1, 2, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483120, 24, 2, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483564, 1, 3, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483565, 1, 4, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483588, 1, 5, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483590, 1, 5, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL),
	(483552, 24, 3, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 24, 4, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483576, 24, 5, 2, 8, 50, 62000000000, 1740924900000000000, NULL, 1, NULL, 1, 1740916800000000001, 5, NULL, 60000000000, 3, NULL, 2000000000, NULL, 1, NULL);
INSERT INTO auditgraph.rollup_sessions VALUES
	(483099, 1, 1, 1, 0, 1, 0, 0, 0, 1, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483128, 1, 2, 2, 0, 0, 0, 0, 1, 2, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483564, 1, 3, 3, 1, 2, 0, 0, 2, 3, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483565, 1, 4, 4, 0, 0, 0, 0, 2, 4, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483588, 1, 5, 5, 0, 3, 0, 1, 3, 5, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483590, 1, 5, 6, 0, 0, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO auditgraph.rollup_statements VALUES
	(483072, 96, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 40, NULL, NULL, NULL, 1739156449250000000, NULL, NULL, NULL, NULL, 1739156410250000000, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0),
	(483072, 96, 2, 2, 2, 1, 1, 1, 1, 0, 0, 1, 0, 1, 3, NULL, NULL, 1739260800125000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0),
	(483552, 96, 3, 3, 3, 2, 2, 2, 2, 1, 0, 0, 0, 1, 10, 200, 1500000, 1740830400000120000, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 4, 4, 4, 0, 0, 3, 3, 0, 0, 0, 0, 1, NULL, NULL, 250000, 1740834000000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL),
	(483552, 96, 5, 5, 5, 0, 0, 4, 4, 0, 0, 0, 1, 1, 5, 50, 2000000000, 1740916800000000001, NULL, 1, NULL, 1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL),
	(483552, 96, 5, 6, 0, 0, 0, 5, 5, 0, 0, 0, 0, 1, 3, NULL, 60000000000, 1740924900000000000, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL);
INSERT INTO auditgraph.session_entries VALUES
	(1, 0, '53d2047f-e14a-162e-65e7-38481fb7d39f', '42:clerk@shop'),
	(2, 0, '6944a9a1-55b1-3993-d247-3bce22a15664', 'c1'),
	(3, 0, 'ec9d6dc8-1171-01ca-0698-b8471c3cea92', 'c2');
INSERT INTO auditgraph.template_entries VALUES
	(1, 0, '811286e1-305b-36ab-0c56-b6594216d8f6', 'SELECT * FROM orders JOIN items USING (id)'),
	(2, 0, 'e2265874-7ff0-c535-18df-c8a8dc89499d', 'SELECT card FROM users WHERE id =  AND name LIKE '),
	(3, 0, 'ebe68410-823a-8b99-1225-85a93c0e6842', 'COMMIT'),
	(4, 0, 'bf4b029b-ace7-84f3-da8a-a1d7f8d7cbdb', '{"find":"clicks","filter":{"n":}}'),
	(5, 0, 'a00fc47d-a18b-b787-d1e9-4c320da86b5d', '');
INSERT INTO auditgraph.tokens VALUES
	('\xff459f4450151ea8babaf8e5fd2094e3250042f830159e9f91f379cc389ff584', 'ledger team', '{read}', '{"repo":{"eq":"ledger"}}', '2026-12-24 06:00:05.096326+00', NULL, NULL);
INSERT INTO auditgraph.user_entries VALUES
	(1, 0, 'ea631dfa-19fd-6c29-a012-f78d0762b8ab', 'admin', 'account', NULL, 'admin', NULL, NULL, NULL),
	(2, 0, 'aff3f216-4522-bbdd-05ac-a7afa51f6b87', 'clerk', 'account', NULL, 'clerk', NULL, NULL, NULL),
	(3, 0, '04e916e2-d7dc-07ae-b67d-14714ce722b3', 'ops@example.test', 'person', 'SRE', 'app', NULL, 'SRE', NULL),
	(3, 1, '04e916e2-d7dc-07ae-b67d-14714ce722b3', 'ops@example.test', 'person', 'SRE', 'app', NULL, 'Staff', NULL),
	(4, 0, 'ce9d1248-ed0e-3057-ea4a-0d36d1a198aa', 'ops@example.test', 'person', NULL, NULL, NULL, NULL, NULL),
	(5, 0, '7b3a810d-6514-bb8e-552a-6b19cf334bc8', 'etl', 'account', 'Jobs', 'etl', NULL, NULL, NULL),
	(6, 0, 'f8b0051c-f20c-b498-d4d3-c9611e9df3d0', 'nul� half� 😀', 'account', NULL, 'nul� half� 😀', NULL, NULL, NULL);
INSERT INTO auditgraph.violation_entries VALUES
	(1, 0, 'eed3bed2-9675-2daa-e968-af21cb84bdc9', 'row limit', 'p1', 'high', 'CCN', 'read', 'id:p1');
SELECT pg_catalog.setval('auditgraph.batches', 4, true);
SELECT pg_catalog.setval('auditgraph.dictionary_generations', 1, false);
SELECT pg_catalog.setval('auditgraph.migrations_id_seq', 4, true);
SELECT pg_catalog.setval('auditgraph.raisings', 1, true);
SELECT pg_catalog.setval('auditgraph.rejects_id_seq', 1, true);
SELECT pg_catalog.setval('auditgraph.reviews_id_seq', 1, true);
ALTER TABLE ONLY auditgraph.access_entries
    ADD CONSTRAINT access_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.activity_rows
    ADD CONSTRAINT activity_rows_time_key_shard_pk PRIMARY KEY ("time", key, shard);
ALTER TABLE ONLY auditgraph.activities_2025_02
    ADD CONSTRAINT activities_2025_02_pkey PRIMARY KEY ("time", key, shard) WITH (fillfactor='100');
ALTER TABLE ONLY auditgraph.activities_2025_03
    ADD CONSTRAINT activities_2025_03_pkey PRIMARY KEY ("time", key, shard) WITH (fillfactor='100');
ALTER TABLE ONLY auditgraph.announcements
    ADD CONSTRAINT announcements_transaction_id_batch_pk PRIMARY KEY (transaction_id, batch);
ALTER TABLE ONLY auditgraph.application_entries
    ADD CONSTRAINT application_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.client_entries
    ADD CONSTRAINT client_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.context_entries
    ADD CONSTRAINT context_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.context_user_entries
    ADD CONSTRAINT context_user_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.database_entries
    ADD CONSTRAINT database_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.derivation
    ADD CONSTRAINT derivation_pkey PRIMARY KEY (is_only_row);
ALTER TABLE ONLY auditgraph.error_entries
    ADD CONSTRAINT error_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.findings
    ADD CONSTRAINT findings_day_subject_key_pk PRIMARY KEY (day, subject_key);
ALTER TABLE ONLY auditgraph.fingerprint_entries
    ADD CONSTRAINT fingerprint_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.former_keys
    ADD CONSTRAINT former_keys_former_time_former_key_pk PRIMARY KEY (former_time, former_key);
ALTER TABLE ONLY auditgraph.host_entries
    ADD CONSTRAINT host_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.judged_days
    ADD CONSTRAINT judged_days_pkey PRIMARY KEY (day);
ALTER TABLE ONLY auditgraph.kind_entries
    ADD CONSTRAINT kind_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.label_entries
    ADD CONSTRAINT label_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.layout_entries
    ADD CONSTRAINT layout_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY auditgraph.period_counts
    ADD CONSTRAINT period_counts_grain_hour_pk PRIMARY KEY (grain, hour);
ALTER TABLE ONLY auditgraph.rejects
    ADD CONSTRAINT rejects_digest_unique UNIQUE (digest);
ALTER TABLE ONLY auditgraph.rejects
    ADD CONSTRAINT rejects_pkey PRIMARY KEY (id);
ALTER TABLE ONLY auditgraph.repo_entries
    ADD CONSTRAINT repo_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.reviews
    ADD CONSTRAINT reviews_pkey PRIMARY KEY (id);
ALTER TABLE ONLY auditgraph.session_entries
    ADD CONSTRAINT session_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.sidecar_node_entries
    ADD CONSTRAINT sidecar_node_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.template_entries
    ADD CONSTRAINT template_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY auditgraph.user_entries
    ADD CONSTRAINT user_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.violation_entries
    ADD CONSTRAINT violation_entries_id_entry_pk PRIMARY KEY (id, entry);
ALTER TABLE ONLY auditgraph.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (url_digest);
CREATE UNIQUE INDEX access_entries_digest ON auditgraph.access_entries USING btree (digest) WHERE (entry = 0);
CREATE INDEX activities_2025_02_activity_id ON auditgraph.activities_2025_02 USING btree (hashtext(activity_id)) WHERE (activity_id ~~ '=%'::text);
CREATE INDEX activities_2025_02_bytes_bin ON auditgraph.activities_2025_02 USING btree ((
CASE
    WHEN (bytes >= (1)::double precision) THEN (((ln(bytes) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer
    WHEN (bytes <= ('-1'::integer)::double precision) THEN (- (((ln((- bytes)) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer)
    ELSE (sign(bytes))::integer
END)) WITH (fillfactor='100');
CREATE INDEX activities_2025_02_caller ON auditgraph.activities_2025_02 USING btree (user_id, repo_id, application_id, host_id, sidecar_node_id) WITH (fillfactor='100');
CREATE INDEX activities_2025_02_context_user_id ON auditgraph.activities_2025_02 USING btree (context_user_id) WITH (fillfactor='100') WHERE (context_user_id <> 0);
CREATE INDEX activities_2025_02_execution_nanos_bin ON auditgraph.activities_2025_02 USING btree ((
CASE
    WHEN (execution_nanos >= (1)::double precision) THEN (((ln(execution_nanos) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer
    WHEN (execution_nanos <= ('-1'::integer)::double precision) THEN (- (((ln((- execution_nanos)) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer)
    ELSE (sign(execution_nanos))::integer
END)) WITH (fillfactor='100');
CREATE INDEX activity_rows_text_literals ON ONLY auditgraph.activity_rows USING btree (has_text_literals) WHERE has_text_literals;
CREATE INDEX activities_2025_02_has_text_literals_idx ON auditgraph.activities_2025_02 USING btree (has_text_literals) WHERE has_text_literals;
CREATE INDEX activities_2025_02_records_bin ON auditgraph.activities_2025_02 USING btree ((
CASE
    WHEN (records >= (1)::double precision) THEN (((ln(records) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer
    WHEN (records <= ('-1'::integer)::double precision) THEN (- (((ln((- records)) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer)
    ELSE (sign(records))::integer
END)) WITH (fillfactor='100');
CREATE INDEX activities_2025_02_request ON auditgraph.activities_2025_02 USING btree (kind_id, label_id, access_id, fingerprint_id, template_id) WITH (fillfactor='100');
CREATE INDEX activities_2025_02_session_id ON auditgraph.activities_2025_02 USING btree (session_id) WITH (fillfactor='100');
CREATE INDEX activity_rows_violations ON ONLY auditgraph.activity_rows USING btree ("time", key) WHERE (violation_id <> 0);
CREATE INDEX activities_2025_02_time_key_idx ON auditgraph.activities_2025_02 USING btree ("time", key) WHERE (violation_id <> 0);
CREATE INDEX activities_2025_02_timestamp ON auditgraph.activities_2025_02 USING brin ("time", timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval)))) WITH (autosummarize='on');
CREATE INDEX activities_2025_03_activity_id ON auditgraph.activities_2025_03 USING btree (hashtext(activity_id)) WHERE (activity_id ~~ '=%'::text);
CREATE INDEX activities_2025_03_bytes_bin ON auditgraph.activities_2025_03 USING btree ((
CASE
    WHEN (bytes >= (1)::double precision) THEN (((ln(bytes) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer
    WHEN (bytes <= ('-1'::integer)::double precision) THEN (- (((ln((- bytes)) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer)
    ELSE (sign(bytes))::integer
END)) WITH (fillfactor='100');
CREATE INDEX activities_2025_03_caller ON auditgraph.activities_2025_03 USING btree (user_id, repo_id, application_id, host_id, sidecar_node_id) WITH (fillfactor='100');
CREATE INDEX activities_2025_03_context_user_id ON auditgraph.activities_2025_03 USING btree (context_user_id) WITH (fillfactor='100') WHERE (context_user_id <> 0);
CREATE INDEX activities_2025_03_execution_nanos_bin ON auditgraph.activities_2025_03 USING btree ((
CASE
    WHEN (execution_nanos >= (1)::double precision) THEN (((ln(execution_nanos) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer
    WHEN (execution_nanos <= ('-1'::integer)::double precision) THEN (- (((ln((- execution_nanos)) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer)
    ELSE (sign(execution_nanos))::integer
END)) WITH (fillfactor='100');
CREATE INDEX activities_2025_03_has_text_literals_idx ON auditgraph.activities_2025_03 USING btree (has_text_literals) WHERE has_text_literals;
CREATE INDEX activities_2025_03_records_bin ON auditgraph.activities_2025_03 USING btree ((
CASE
    WHEN (records >= (1)::double precision) THEN (((ln(records) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer
    WHEN (records <= ('-1'::integer)::double precision) THEN (- (((ln((- records)) * (50.4983497918439)::double precision) + (0.5000001)::double precision))::integer)
    ELSE (sign(records))::integer
END)) WITH (fillfactor='100');
CREATE INDEX activities_2025_03_request ON auditgraph.activities_2025_03 USING btree (kind_id, label_id, access_id, fingerprint_id, template_id) WITH (fillfactor='100');
CREATE INDEX activities_2025_03_session_id ON auditgraph.activities_2025_03 USING btree (session_id) WITH (fillfactor='100');
CREATE INDEX activities_2025_03_time_key_idx ON auditgraph.activities_2025_03 USING btree ("time", key) WHERE (violation_id <> 0);
CREATE INDEX activities_2025_03_timestamp ON auditgraph.activities_2025_03 USING brin ("time", timezone('UTC'::text, ('1970-01-01 00:00:00'::timestamp without time zone + ((("time" / 1000))::double precision * '00:00:00.000001'::interval)))) WITH (autosummarize='on');
CREATE UNIQUE INDEX application_entries_digest ON auditgraph.application_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX client_entries_digest ON auditgraph.client_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX context_entries_digest ON auditgraph.context_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX context_user_entries_digest ON auditgraph.context_user_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX database_entries_digest ON auditgraph.database_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX error_entries_digest ON auditgraph.error_entries USING btree (digest) WHERE (entry = 0);
CREATE INDEX findings_raising ON auditgraph.findings USING btree (raising);
CREATE UNIQUE INDEX fingerprint_entries_digest ON auditgraph.fingerprint_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX host_entries_digest ON auditgraph.host_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX kind_entries_digest ON auditgraph.kind_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX label_entries_digest ON auditgraph.label_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX layout_entries_digest ON auditgraph.layout_entries USING btree (digest) WHERE (entry = 0);
CREATE INDEX literal_blocks_period ON auditgraph.literal_blocks USING btree (grain, hour) WITH (fillfactor='100');
CREATE UNIQUE INDEX repo_entries_digest ON auditgraph.repo_entries USING btree (digest) WHERE (entry = 0);
CREATE INDEX reviews_subject ON auditgraph.reviews USING btree (subject_key, day);
CREATE INDEX rollup_actors_period ON auditgraph.rollup_actors USING btree (grain, hour, user_id) WITH (fillfactor='100');
CREATE INDEX rollup_details_period ON auditgraph.rollup_details USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_details_violations ON auditgraph.rollup_details USING btree (grain, hour) WHERE (violation_id <> 0);
CREATE INDEX rollup_kinds_period ON auditgraph.rollup_kinds USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_labels_period ON auditgraph.rollup_labels USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_labels_violations ON auditgraph.rollup_labels USING btree (grain, hour) WHERE (violation_id <> 0);
CREATE INDEX rollup_latencies_period ON auditgraph.rollup_latencies USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_operations_period ON auditgraph.rollup_operations USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_operations_violations ON auditgraph.rollup_operations USING btree (grain, hour) WHERE (violation_id <> 0);
CREATE INDEX rollup_origins_period ON auditgraph.rollup_origins USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_outcomes_period ON auditgraph.rollup_outcomes USING btree (grain, hour, kind_id) WITH (fillfactor='100');
CREATE INDEX rollup_outcomes_violations ON auditgraph.rollup_outcomes USING btree (grain, hour) WHERE (violation_id <> 0);
CREATE INDEX rollup_repos_period ON auditgraph.rollup_repos USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_sessions_period ON auditgraph.rollup_sessions USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_statements_period ON auditgraph.rollup_statements USING btree (grain, hour, repo_id) WITH (fillfactor='100');
CREATE INDEX rollup_statements_violations ON auditgraph.rollup_statements USING btree (grain, hour) WHERE (violation_id <> 0);
CREATE UNIQUE INDEX session_entries_digest ON auditgraph.session_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX sidecar_node_entries_digest ON auditgraph.sidecar_node_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX template_entries_digest ON auditgraph.template_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX user_entries_digest ON auditgraph.user_entries USING btree (digest) WHERE (entry = 0);
CREATE UNIQUE INDEX violation_entries_digest ON auditgraph.violation_entries USING btree (digest) WHERE (entry = 0);
ALTER INDEX auditgraph.activity_rows_text_literals ATTACH PARTITION auditgraph.activities_2025_02_has_text_literals_idx;
ALTER INDEX auditgraph.activity_rows_time_key_shard_pk ATTACH PARTITION auditgraph.activities_2025_02_pkey;
ALTER INDEX auditgraph.activity_rows_violations ATTACH PARTITION auditgraph.activities_2025_02_time_key_idx;
ALTER INDEX auditgraph.activity_rows_text_literals ATTACH PARTITION auditgraph.activities_2025_03_has_text_literals_idx;
ALTER INDEX auditgraph.activity_rows_time_key_shard_pk ATTACH PARTITION auditgraph.activities_2025_03_pkey;
ALTER INDEX auditgraph.activity_rows_violations ATTACH PARTITION auditgraph.activities_2025_03_time_key_idx;
