-- Read-only views for tools that speak only SQL. They are described in docs/sql-views.md.
-- "occurred_at" must stay the expression that the partitions' checks and timestamp indexes use.
CREATE SCHEMA IF NOT EXISTS auditgraph_views;
--> statement-breakpoint
CREATE VIEW auditgraph_views.activities AS
SELECT
	a.key AS activity_key,
	timezone('UTC', timestamp 'epoch' + (a.time / 1000) * interval '1 microsecond') AS occurred_at,
	a.time AS time_nanos,
	CASE WHEN a.activity_id LIKE '+%' THEN s.session ELSE '' END || substr(a.activity_id, 2) AS activity_id,
	(SELECT string_agg(activity_type, ',' ORDER BY entry) FROM auditgraph.kind_entries WHERE id = a.kind_id) AS activity_types,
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
		WHEN a.literals IS NULL THEN f.fingerprint
		WHEN starts_with(a.literals, chr(31)) THEN substr(a.literals, 2)
		ELSE format(replace(replace(f.fingerprint, '%', '%%'), '?', '%s'), VARIADIC string_to_array(a.literals, chr(31)))
	END AS statement,
	a.is_sensitive,
	a.is_error,
	k.policy_violated IS NOT NULL AS policy_violated,
	a.blocked,
	a.violation_count,
	a.records,
	a.bytes,
	a.execution_nanos / 1e6 AS execution_time_ms
FROM auditgraph.activities a
LEFT JOIN auditgraph.user_entries u ON u.id = a.user_id AND u.entry = 0
LEFT JOIN auditgraph.repo_entries r ON r.id = a.repo_id AND r.entry = 0
LEFT JOIN auditgraph.application_entries p ON p.id = a.application_id AND p.entry = 0
LEFT JOIN auditgraph.host_entries h ON h.id = a.host_id AND h.entry = 0
LEFT JOIN auditgraph.session_entries s ON s.id = a.session_id AND s.entry = 0
LEFT JOIN auditgraph.kind_entries k ON k.id = a.kind_id AND k.entry = 0
LEFT JOIN auditgraph.fingerprint_entries f ON f.id = a.fingerprint_id AND f.entry = 0;
--> statement-breakpoint
CREATE VIEW auditgraph_views.accesses AS
SELECT
	a.key AS activity_key,
	timezone('UTC', timestamp 'epoch' + (a.time / 1000) * interval '1 microsecond') AS occurred_at,
	u.identity,
	u."group" AS access_group,
	r.repo,
	e.dataset,
	e.field,
	e.label,
	e.tag,
	e.access_type
FROM auditgraph.activities a
JOIN auditgraph.access_entries e ON e.id = a.access_id
LEFT JOIN auditgraph.user_entries u ON u.id = a.user_id AND u.entry = 0
LEFT JOIN auditgraph.repo_entries r ON r.id = a.repo_id AND r.entry = 0;
--> statement-breakpoint
CREATE VIEW auditgraph_views.violations AS
SELECT
	a.key AS activity_key,
	timezone('UTC', timestamp 'epoch' + (a.time / 1000) * interval '1 microsecond') AS occurred_at,
	u.identity,
	u."group" AS access_group,
	r.repo,
	v.policy,
	v.policy_id,
	v.severity,
	v.violation_label AS label,
	v.violation_access_type AS access_type,
	a.blocked
FROM auditgraph.activities a
JOIN auditgraph.violation_entries v ON v.id = a.violation_id
LEFT JOIN auditgraph.user_entries u ON u.id = a.user_id AND u.entry = 0
LEFT JOIN auditgraph.repo_entries r ON r.id = a.repo_id AND r.entry = 0
WHERE a.violation_id <> 0;
--> statement-breakpoint
-- From the rollup where it is current, and from the records where it is not.
CREATE VIEW auditgraph_views.daily_totals AS
SELECT
	date '1970-01-01' + t.hour / 24 AS day,
	r.repo,
	sum(t.count)::bigint AS activities,
	sum(t.error_count)::bigint AS errors,
	sum(t.sensitive_count)::bigint AS sensitive,
	sum(t.blocked_count)::bigint AS blocked,
	sum(t.violation_count)::bigint AS violations,
	coalesce(sum(t.records_sum), 0) AS records,
	coalesce(sum(t.bytes_sum), 0) AS bytes,
	coalesce(sum(t.execution_nanos_sum), 0) / 1e6 AS execution_time_ms
FROM (
	SELECT hour, repo_id, count, error_count, sensitive_count, blocked_count, violation_count,
		records_sum, bytes_sum, execution_nanos_sum
	FROM auditgraph.rollup_repos
	WHERE grain = 24 AND hour IN (SELECT hour FROM auditgraph.periods WHERE grain = 24 AND stored = summarized)
	UNION ALL
	SELECT stale.hour, a.repo_id, count(*), sum(a.is_error::int), sum(a.is_sensitive::int), sum(a.blocked::int),
		sum(a.violation_count), sum(a.records), sum(a.bytes), sum(a.execution_nanos)
	FROM (SELECT hour FROM auditgraph.periods WHERE grain = 24 AND stored <> summarized) stale
	JOIN auditgraph.activities a ON a.time >= stale.hour * 3600000000000 AND a.time < (stale.hour + 24) * 3600000000000
	GROUP BY 1, 2
) t
LEFT JOIN auditgraph.repo_entries r ON r.id = t.repo_id AND r.entry = 0
GROUP BY 1, 2;
