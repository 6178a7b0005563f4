/** The tabs that GraphiQL opens on. None names a date or a value, so each shows something on any logs. */
export const TABS: string[] = [
  `# Run with the play button, or Ctrl-Enter.
# Ctrl-Space completes; the book has the reference.
#
# If this server needs a token, put it under Headers
# (below), and re-fetch the schema (bottom left):
#   { "Authorization": "Bearer YOUR_TOKEN" }
# Once used, it holds for every tab.
#
# The header "X-Explain": "true" shows the SQL.
query Overview {
  stats {
    count
    firstSeen
    lastSeen
    identities: distinct(of: IDENTITY)
    repos: distinct(of: REPO)
    sensitiveCount
    violationCount
    errorCount
  }
}`,
  `# Narrow any field with a filter, such as
#   filter: { from: "now-7d", isSensitive: true }
query Latest {
  activities(first: 20) {
    totalCount
    nodes {
      time
      timeNanos
      activityTypes
      identity { name }
      repo { name type }
      request {
        statement
        fieldsAccessed { field label accessType }
      }
      response { records executionTimeMs }
      violations { policyName severity reasons }
    }
    pageInfo { hasNextPage endCursor }
  }
}`,
  `# Without an interval, one is chosen to suit
# the range. Try
#   interval: "1d", timeZone: "Europe/Paris"
query OverTime {
  timeseries(by: [REPO], limit: 3) {
    time
    name
    stats { count errorCount }
  }
}`,
  `# Every row of a breakdown is a set of activities,
# and can be broken down again.
query WhoReadsWhat {
  breakdown(by: [IDENTITY], orderBy: RECORDS_SUM, limit: 10) {
    name
    stats { count sensitiveCount records { sum } lastSeen }
    labels: breakdown(by: [LABEL], limit: 5) {
      name
      stats { count }
    }
  }
}`,
  `# A metric can divide, filter, or look at an earlier
# period. Show it, rank by it, or test it in having.
query ErrorRates(
  $rate: Metric! = { measure: ERROR_COUNT, per: { measure: COUNT } }
) {
  breakdown(by: [IDENTITY], rankBy: $rate, limit: 10, others: true) {
    name
    stats { count errorRate: value(of: $rate) }
  }
}`,
  `query Violations {
  stats { count violationCount blockedCount }
  breakdown(by: [POLICY, SEVERITY], orderBy: VIOLATION_COUNT, limit: 20) {
    key { policy severity }
    stats { violationCount identities: distinct(of: IDENTITY) }
  }
  violations(first: 10) {
    nodes {
      time
      policyName
      reasons
      activity { identity { name } repo { name } }
    }
  }
}`,
  `query Speed {
  breakdown(by: [REPO], orderBy: EXECUTION_TIME_SUM, limit: 10) {
    name
    stats {
      count
      executionTimeMs {
        median: percentile(p: 50)
        p99: percentile(p: 99)
        max
      }
    }
  }
}`,
  `# Press play, then import or send some logs:
# each new activity appears as it is stored.
subscription Live {
  activityAdded {
    time
    activityTypes
    identity { name }
    repo { name }
    policyViolated
  }
}`,
];
