// Types that refer to each other are named here, and given their fields in a file of their own.

import type { Slice } from "../../query/answers/breakdown.ts";
import type { Entity } from "../../query/answers/entities.ts";
import type { MetricValues } from "../../query/answers/metric-sql.ts";
import type { ActivitySet } from "../../query/filter/activity-set.ts";
import type { StoredActivity } from "../../query/records/stored-activity.ts";
import type { StoredViolation } from "../../query/records/violation-pages.ts";
import type { Figures } from "../../query/vocabulary/measures.ts";
import { builder } from "../builder.ts";
import { connectionType } from "./connection.ts";

export interface HasSet {
  set: ActivitySet;
  /** The figures for its unfiltered `stats`, if the statement that found it also read those. */
  figures?: Figures;
  metricValues?: MetricValues;
}

/** An identity, repo, policy or session. Without `entity`, its fields are loaded when one is asked for. */
export interface EntityNode extends HasSet {
  key: string;
  entity?: Entity;
}

export const ActivitySetType = builder.interfaceRef<HasSet>("ActivitySet");
export const SliceType = builder.objectRef<Slice>("Slice");
export const ActivityType = builder.objectRef<StoredActivity>("Activity");
export const ViolationType = builder.objectRef<StoredViolation>("Violation");
export const IdentityType = builder.objectRef<EntityNode>("Identity");
export const RepoType = builder.objectRef<EntityNode>("Repo");
export const PolicyType = builder.objectRef<EntityNode>("Policy");
export const SessionType = builder.objectRef<EntityNode>("Session");

export const ActivityConnection = connectionType(ActivityType);
export const ViolationConnection = connectionType(ViolationType);
