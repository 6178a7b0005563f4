CREATE MACRO total(number) AS coalesce(sum(number), 0);
CREATE MACRO named(key) AS coalesce(key, '(none)');
CREATE MACRO in_zone(utc, zone) AS timezone(zone, timezone('UTC', utc));

CREATE TEMP MACRO given(text) AS nullif(text, '');
CREATE TEMP MACRO instant(text) AS
  timezone('UTC', try_cast(regexp_replace(text, ' ([+-]\d\d)(\d\d).*', '\1:\2') AS TIMESTAMPTZ));
CREATE TEMP MACRO dataset_of(field, logged) AS coalesce(
  list_max([entry.dataset FOR entry IN logged IF starts_with(field, entry.dataset || '.')]),
  given(regexp_extract(field, '^(.*)\.', 1))
);

CREATE TEMP MACRO logs(file) AS TABLE FROM read_json(file, format = 'newline_delimited', maximum_object_size = 33554432, columns = {
  time: 'VARCHAR', activityTime: 'VARCHAR', activityTimeNanos: 'BIGINT', activityTypes: 'VARCHAR[]', svc: 'VARCHAR',
  connectionError: 'VARCHAR', cyralContext: 'STRUCT("user" VARCHAR, serviceName VARCHAR)',
  identity: 'STRUCT(endUser VARCHAR, endUserEmail VARCHAR, repoUser VARCHAR, "group" VARCHAR, ssoGroup VARCHAR, userGroups VARCHAR[], dbRole VARCHAR)',
  repo: 'STRUCT(id VARCHAR, name VARCHAR, type VARCHAR)',
  client: 'STRUCT(connectionId VARCHAR, host VARCHAR, applicationName VARCHAR)',
  sidecar: 'STRUCT(name VARCHAR, autoScalingGroupInstance VARCHAR)',
  request: 'STRUCT(statement VARCHAR, statementType VARCHAR, cursorStatementType VARCHAR, baseStatementType VARCHAR, isSensitive BOOLEAN, database VARCHAR, error VARCHAR, datasetsAccessed STRUCT(dataset VARCHAR, accessType VARCHAR, database VARCHAR)[], fieldsAccessed STRUCT(field VARCHAR, label VARCHAR, tags VARCHAR[], accessType VARCHAR, database VARCHAR)[])',
  response: 'STRUCT(message VARCHAR, isError BOOLEAN, records BIGINT, rowsAffected BIGINT, bytes BIGINT, bytesAffected BIGINT, executionTimeNanos BIGINT)',
  policyViolated: 'BOOLEAN', blockedQuery: 'BOOLEAN',
  policyViolations: 'STRUCT(label VARCHAR, policyName VARCHAR, policyId VARCHAR, accessType VARCHAR, severity VARCHAR, reasons VARCHAR[])[]'
});

-- Rows are in the order of the file, which is that of time. Lists hold each entry once, so that questions need only unnest them.
CREATE TABLE activities AS
WITH typed AS (SELECT
  row_number() OVER () AS id,
  coalesce(make_timestamp(activityTimeNanos // 1000), instant(activityTime), instant(log.time)) AS time,
  if(contains(who, '@'), lower(who), who) AS identity,
  coalesce(given(log.identity.endUserEmail), given(log.identity.endUser)) IS NOT NULL AS is_person,
  if(is_person, 'person', if(who IS NULL, NULL, 'account')) AS identity_kind,
  coalesce(given(log.identity."group"), given(log.identity.ssoGroup)) AS access_group,
  list_distinct(log.identity.userGroups) AS user_groups,
  given(log.identity.repoUser) AS repo_user,
  given(log.identity.dbRole) AS db_role,
  given(cyralContext."user") AS context_user,
  given(cyralContext.serviceName) AS context_service,
  given(log.repo.name) AS repo,
  given(log.repo.id) AS repo_id,
  lower(given(log.repo.type)) AS repo_type,
  given(log.sidecar.name) AS sidecar,
  given(log.sidecar.autoScalingGroupInstance) AS sidecar_node,
  given(svc) AS service,
  given(client.applicationName) AS application,
  given(client.host) AS client_host,
  given(client.connectionId) AS session,
  list_distinct(activityTypes) AS activity_types,
  given(request.statement) AS statement,
  fingerprint_of(given(request.statement), coalesce(repo_type, '')) AS fingerprint,
  error_shape_of(coalesce(if(response.isError, given(response.message), NULL), given(connectionError), given(request.error))) AS error,
  upper(given(request.statementType)) AS statement_type,
  category_of(upper(coalesce(given(request.cursorStatementType), given(request.baseStatementType), given(request.statementType)))) AS category,
  [entry FOR entry IN list_distinct(list_concat(
    [{dataset: entry.dataset, access_type: lower(entry.accessType)} FOR entry IN request.datasetsAccessed],
    [{dataset: dataset_of(item.field, request.datasetsAccessed), access_type: lower(item.accessType)} FOR item IN request.fieldsAccessed]
  )) IF entry.dataset <> '' AND entry.access_type <> ''] AS datasets,
  list_concat(
    [
      {dataset: given(entry.dataset), field: NULL::VARCHAR, label: NULL::VARCHAR, tag: NULL::VARCHAR, access_type: lower(given(entry.accessType))}
      FOR entry IN request.datasetsAccessed
    ],
    flatten([
      [
        {dataset: dataset_of(item.field, request.datasetsAccessed), field: given(item.field), label: given(item.label), tag: given(each_tag), access_type: lower(given(item.accessType))}
        FOR each_tag IN if(len(item.tags) > 0, item.tags, [''])
      ]
      FOR item IN request.fieldsAccessed
    ])
  ) AS accesses,
  list_distinct(list_concat(
    [given(request.database)],
    [given(entry.database) FOR entry IN request.datasetsAccessed],
    [given(entry.database) FOR entry IN request.fieldsAccessed]
  )) AS databases,
  list_distinct([{label: entry.label, access_type: lower(entry.accessType)} FOR entry IN request.fieldsAccessed IF entry.label <> '']) AS labels,
  coalesce(len(request.fieldsAccessed) > 0, false) AS is_labelled,
  [
    {policy: given(entry.policyName), policy_id: given(entry.policyId), access_type: lower(given(entry.accessType)), severity: lower(given(entry.severity)), label: given(entry.label), reasons: entry.reasons}
    FOR entry IN policyViolations
  ] AS violations,
  coalesce(request.isSensitive, false) AS is_sensitive,
  coalesce(response.isError, false) AS is_error,
  coalesce(policyViolated OR len(policyViolations) > 0, false) AS policy_violated,
  coalesce(blockedQuery, false) AS blocked,
  coalesce(response.records, response.rowsAffected) AS records,
  coalesce(response.bytes, response.bytesAffected) AS bytes,
  response.executionTimeNanos AS execution_nanos,
  response.executionTimeNanos / 1e6 AS execution_ms
FROM (
  SELECT *, coalesce(given(identity.endUserEmail), given(identity.endUser), given(identity.repoUser)) AS who
  FROM logs(getvariable('file'))
) AS log)
SELECT *,
  strftime(time, '%H') AS hour_of_day,
  isodow(time)::VARCHAR AS day_of_week,
  coalesce(len(violations), 0) AS violation_count,
  list_distinct([entry.dataset FOR entry IN accesses]) AS dataset_values,
  list_distinct([entry.field FOR entry IN accesses]) AS field_values,
  list_distinct([entry.label FOR entry IN accesses]) AS label_values,
  list_distinct([entry.tag FOR entry IN accesses]) AS tag_values,
  list_distinct([entry.access_type FOR entry IN accesses]) AS access_type_values,
  list_distinct([entry.policy FOR entry IN violations]) AS policy_values,
  list_distinct([entry.policy_id FOR entry IN violations]) AS policy_id_values,
  list_distinct([entry.severity FOR entry IN violations]) AS severity_values,
  list_distinct([entry.label FOR entry IN violations]) AS violation_label_values,
  list_distinct([entry.access_type FOR entry IN violations]) AS violation_access_type_values
FROM typed;

CHECKPOINT;
