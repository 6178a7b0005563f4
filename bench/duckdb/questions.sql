-- Each question's answer, with the columns in the order of its GraphQL fields: first the values outside any list,
-- then one statement for each list. Empty time buckets are left out. `ranged` is the activities from $from to $to.

-- name: Overview
SELECT count(*), count_if(is_error), count_if(is_sensitive), coalesce(sum(len(violations)), 0),
  count(DISTINCT identity), count(DISTINCT repo), total(records), total(bytes), avg(execution_ms)
FROM ranged;

-- name: TrafficByRepo
WITH hours AS MATERIALIZED (SELECT date_trunc('hour', time) AS hour, repo, count(*) AS n FROM ranged GROUP BY ALL),
  top AS (SELECT repo, sum(n) AS overall FROM hours GROUP BY ALL ORDER BY overall DESC, repo LIMIT 5)
SELECT hour, named(hours.repo), n FROM hours JOIN top ON hours.repo IS NOT DISTINCT FROM top.repo
ORDER BY hour, overall DESC, top.repo;

-- name: DailyCategories
-- Converting hours to local time is much quicker than converting every row.
WITH hours AS (SELECT date_trunc('hour', time) AS hour, category, count(*) AS n FROM ranged GROUP BY ALL),
  days AS (SELECT date_trunc('day', in_zone(hour, 'America/New_York')) AS day, category, sum(n) AS n FROM hours GROUP BY ALL)
SELECT timezone('UTC', timezone('America/New_York', day)), named(category), n FROM days
ORDER BY day, sum(n) OVER (PARTITION BY category) DESC, category;

-- name: DailyActivePeople
SELECT date_trunc('day', time) AS day, count(DISTINCT identity) FROM ranged WHERE is_person GROUP BY ALL ORDER BY day;

-- name: TopReaders
SELECT named(identity), count(*), total(records) AS n FROM ranged WHERE is_sensitive
GROUP BY identity ORDER BY n DESC, identity LIMIT 10;

-- name: TopApplications
SELECT named(application), count(*), total(bytes) AS n FROM ranged GROUP BY application ORDER BY n DESC, application LIMIT 10;

-- name: ConnectionsByRepoAndGroup
SELECT repo, access_group, count(DISTINCT session) AS n, count(DISTINCT identity) FROM ranged
GROUP BY ALL ORDER BY n DESC, repo, access_group LIMIT 20;

-- name: LabelsReadByGroup
SELECT entry.label, access_group, count(*) AS n, total(records)
FROM (SELECT unnest(labels) AS entry, access_group, records FROM ranged) WHERE entry.access_type = 'read'
GROUP BY ALL ORDER BY n DESC, 1, 2;

-- name: TopDatasets
SELECT concat_ws(' / ', named(repo), dataset, access_type), count(*) AS n, count(DISTINCT identity)
FROM (SELECT unnest(datasets, recursive := true), repo, identity FROM ranged)
GROUP BY repo, dataset, access_type ORDER BY n DESC, repo, dataset, access_type LIMIT 20;

-- name: WhoReadThisLabel
SELECT identity, repo, count(*), total(records) AS n, max(time) FROM ranged
WHERE is_labelled AND list_contains(labels, {label: $label::VARCHAR, access_type: 'read'})
GROUP BY ALL ORDER BY n DESC, identity, repo LIMIT 50;

-- name: ViolationsByPolicy
SELECT policy, severity, count(*) AS n, count(DISTINCT id) FILTER (blocked), count(DISTINCT identity)
FROM (SELECT id, blocked, identity, unnest(violations, max_depth := 2) FROM ranged WHERE policy_violated)
WHERE policy IS NOT NULL AND severity IS NOT NULL GROUP BY ALL ORDER BY n DESC, policy, severity;

-- name: FailedLogins
SELECT named(client_host), count(*) AS n, max(time) FROM ranged
WHERE list_contains(activity_types, 'authenticationFailure') OR list_contains(activity_types, 'authorizationFailure')
GROUP BY client_host HAVING n >= 5 ORDER BY n DESC, client_host LIMIT 20;

-- name: RepoHealth
SELECT named(repo), n, errors, mean, percentiles[1] AS p50, percentiles[2] AS p99
FROM (
  SELECT repo, count(*) AS n, count_if(is_error) AS errors, avg(execution_ms) AS mean,
    quantile_disc(execution_ms, [0.5, 0.99]) AS percentiles
  FROM ranged GROUP BY ALL
) ORDER BY n DESC, repo;

-- name: CostliestStatements
SELECT named(fingerprint), count(*), total(execution_nanos) / 1e6 AS ms, max(execution_ms) FROM ranged WHERE repo = $repo
GROUP BY fingerprint ORDER BY ms DESC, fingerprint LIMIT 20;

-- name: WorkingHours
WITH hours AS (SELECT date_trunc('hour', time) AS hour, count(*) AS n FROM ranged WHERE is_person GROUP BY ALL)
SELECT isodow(in_zone(hour, 'Europe/Paris'))::VARCHAR, strftime(in_zone(hour, 'Europe/Paris'), '%H'), sum(n)
FROM hours GROUP BY ALL ORDER BY 3 DESC, 1, 2 LIMIT 168;

-- name: SlowestQueries
SELECT time, identity, repo, statement, execution_ms FROM ranged ORDER BY execution_nanos DESC, time DESC LIMIT 20;

-- name: LatestHighViolations
SELECT count(*) FROM (SELECT unnest(violations).severity AS severity FROM ranged WHERE policy_violated) WHERE severity = 'high';
SELECT time, entry.label, coalesce(entry.reasons, []), entry.policy, identity, repo, statement
FROM (SELECT time, identity, repo, statement, unnest(violations) AS entry FROM ranged WHERE policy_violated)
WHERE entry.severity = 'high' ORDER BY time DESC LIMIT 50;

-- name: AccessChanges
SELECT count(*) FROM ranged WHERE category = 'accessChange';
SELECT time, identity, repo, statement FROM ranged WHERE category = 'accessChange' ORDER BY time DESC LIMIT 50;

-- name: OneIdentity
SELECT date_trunc('day', time) AS day, count(*), total(records) FROM ranged WHERE identity = $identity GROUP BY ALL ORDER BY day;
SELECT label, count(*) AS n
FROM (SELECT unnest(list_distinct([entry.label FOR entry IN labels])) AS label FROM ranged WHERE identity = $identity)
GROUP BY ALL ORDER BY n DESC, label;
SELECT time, statement FROM ranged WHERE identity = $identity ORDER BY time DESC LIMIT 20;

-- name: IdentityTable
SELECT identity, max(time), count_if(is_inside), total(if(is_inside, len(violations), 0)), total(if(is_inside, records, 0))
FROM (SELECT *, time >= $from::TIMESTAMP AND time < $to::TIMESTAMP AS is_inside FROM activities WHERE identity IS NOT NULL)
GROUP BY ALL ORDER BY identity LIMIT 100;
