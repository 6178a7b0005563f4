-- Written by drizzle-kit, which cannot declare the PARTITION BY of "activity_rows" or the last statement: those were added here.
CREATE TYPE "auditgraph"."finding_severity" AS ENUM('LOW', 'MEDIUM', 'HIGH');--> statement-breakpoint
CREATE SEQUENCE "auditgraph"."dictionary_generations" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1;--> statement-breakpoint
CREATE SEQUENCE "auditgraph"."raisings" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1;--> statement-breakpoint
CREATE TABLE "auditgraph"."user_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"identity" text COLLATE "C",
	"identity_kind" text COLLATE "C",
	"group" text COLLATE "C",
	"repo_user" text COLLATE "C",
	"db_role" text COLLATE "C",
	"user_group" text COLLATE "C",
	"context_service" text COLLATE "C",
	CONSTRAINT "user_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."context_user_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"context_user" text COLLATE "C",
	CONSTRAINT "context_user_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."repo_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"repo" text COLLATE "C",
	"repo_id" text COLLATE "C",
	"repo_type" text COLLATE "C",
	"sidecar" text COLLATE "C",
	"service" text COLLATE "C",
	"repo_key" text COLLATE "C",
	"repo_host" text COLLATE "C",
	"repo_port" text COLLATE "C",
	CONSTRAINT "repo_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."application_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"application" text COLLATE "C",
	CONSTRAINT "application_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."host_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"client_host" text COLLATE "C",
	"address" text COLLATE "C",
	CONSTRAINT "host_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."session_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"session" text COLLATE "C",
	CONSTRAINT "session_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."kind_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"statement_type" text COLLATE "C",
	"category" text COLLATE "C",
	"activity_type" text COLLATE "C",
	"is_sensitive" text COLLATE "C",
	"is_error" text COLLATE "C",
	"policy_violated" text COLLATE "C",
	"blocked" text COLLATE "C",
	CONSTRAINT "kind_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."fingerprint_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"fingerprint" text COLLATE "C",
	CONSTRAINT "fingerprint_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."access_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"dataset" text COLLATE "C",
	"field" text COLLATE "C",
	"label" text COLLATE "C",
	"tag" text COLLATE "C",
	"access_type" text COLLATE "C",
	CONSTRAINT "access_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."violation_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"policy" text COLLATE "C",
	"policy_id" text COLLATE "C",
	"severity" text COLLATE "C",
	"violation_label" text COLLATE "C",
	"violation_access_type" text COLLATE "C",
	"policy_key" text COLLATE "C",
	CONSTRAINT "violation_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."database_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"database" text COLLATE "C",
	CONSTRAINT "database_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."error_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"error" text COLLATE "C",
	CONSTRAINT "error_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."sidecar_node_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"sidecar_node" text COLLATE "C",
	CONSTRAINT "sidecar_node_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."label_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"label" text COLLATE "C",
	"tag" text COLLATE "C",
	"access_type" text COLLATE "C",
	CONSTRAINT "label_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."template_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"template" text COLLATE "C",
	CONSTRAINT "template_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."context_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"context" text COLLATE "C",
	CONSTRAINT "context_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."client_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"client" text COLLATE "C",
	"id_prefix" text COLLATE "C",
	"connected_at" text COLLATE "C",
	CONSTRAINT "client_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."layout_entries" (
	"id" integer NOT NULL,
	"entry" integer NOT NULL,
	"digest" uuid,
	"layout" text COLLATE "C",
	CONSTRAINT "layout_entries_id_entry_pk" PRIMARY KEY("id","entry")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_repos" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"repo_id" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_kinds" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"kind_id" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_actors" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"user_id" integer,
	"repo_id" integer,
	"application_id" integer,
	"has_context_user" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_outcomes" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"kind_id" integer,
	"repo_id" integer,
	"violation_id" integer,
	"error_id" integer,
	"database_id" integer,
	"has_context_user" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_origins" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"repo_id" integer,
	"user_id" integer,
	"application_id" integer,
	"host_id" integer,
	"sidecar_node_id" integer,
	"has_context_user" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_latencies" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"repo_id" integer,
	"execution_nanos_bin" integer,
	"count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_sessions" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"repo_id" integer,
	"user_id" integer,
	"application_id" integer,
	"host_id" integer,
	"sidecar_node_id" integer,
	"has_context_user" integer,
	"session_id" integer,
	"client_id" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_labels" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"kind_id" integer,
	"label_id" integer,
	"user_id" integer,
	"repo_id" integer,
	"violation_id" integer,
	"error_id" integer,
	"database_id" integer,
	"has_context_user" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_statements" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"repo_id" integer,
	"user_id" integer,
	"kind_id" integer,
	"label_id" integer,
	"access_id" integer,
	"fingerprint_id" integer,
	"template_id" integer,
	"violation_id" integer,
	"error_id" integer,
	"database_id" integer,
	"has_context_user" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_operations" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"kind_id" integer,
	"label_id" integer,
	"user_id" integer,
	"repo_id" integer,
	"application_id" integer,
	"violation_id" integer,
	"error_id" integer,
	"database_id" integer,
	"has_context_user" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."rollup_details" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"kind_id" integer,
	"user_id" integer,
	"repo_id" integer,
	"application_id" integer,
	"host_id" integer,
	"label_id" integer,
	"access_id" integer,
	"fingerprint_id" integer,
	"template_id" integer,
	"violation_id" integer,
	"error_id" integer,
	"database_id" integer,
	"has_context_user" integer,
	"count" integer,
	"records_sum" double precision,
	"bytes_sum" double precision,
	"execution_nanos_sum" double precision,
	"last_seen" bigint,
	"violation_count" integer,
	"error_count" integer,
	"sensitive_count" integer,
	"blocked_count" integer,
	"first_seen" bigint,
	"records_max" double precision,
	"bytes_max" double precision,
	"execution_nanos_max" double precision,
	"records_min" double precision,
	"bytes_min" double precision,
	"execution_nanos_min" double precision,
	"records_count" integer,
	"bytes_count" integer,
	"execution_nanos_count" integer
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."activity_rows" (
	"time" bigint NOT NULL,
	"records" double precision,
	"bytes" double precision,
	"execution_nanos" double precision,
	"violation_count" integer NOT NULL,
	"is_error" boolean NOT NULL,
	"is_sensitive" boolean NOT NULL,
	"blocked" boolean NOT NULL,
	"has_text_literals" boolean NOT NULL,
	"user_id" integer NOT NULL,
	"context_user_id" integer NOT NULL,
	"repo_id" integer NOT NULL,
	"application_id" integer NOT NULL,
	"host_id" integer NOT NULL,
	"session_id" integer NOT NULL,
	"kind_id" integer NOT NULL,
	"fingerprint_id" integer NOT NULL,
	"access_id" integer NOT NULL,
	"violation_id" integer NOT NULL,
	"database_id" integer NOT NULL,
	"error_id" integer NOT NULL,
	"sidecar_node_id" integer NOT NULL,
	"label_id" integer NOT NULL,
	"template_id" integer NOT NULL,
	"context_id" integer NOT NULL,
	"client_id" integer NOT NULL,
	"layout_id" integer NOT NULL,
	"shard" integer NOT NULL,
	"batch" integer NOT NULL,
	"key" uuid NOT NULL,
	"activity_id" text COLLATE "C",
	"literals" text COLLATE "C",
	"remainder" text COLLATE "C" NOT NULL,
	CONSTRAINT "activity_rows_time_key_shard_pk" PRIMARY KEY("time","key","shard")
) PARTITION BY RANGE ("time");
--> statement-breakpoint
CREATE TABLE "auditgraph"."announcements" (
	"transaction_id" bigint DEFAULT pg_current_xact_id()::text::bigint NOT NULL,
	"batch" integer NOT NULL,
	"count" integer NOT NULL,
	"from_time" bigint NOT NULL,
	"to_time" bigint NOT NULL,
	"announced_at" timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
	CONSTRAINT "announcements_transaction_id_batch_pk" PRIMARY KEY("transaction_id","batch")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."derivation" (
	"is_only_row" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"rules" text NOT NULL,
	"rebuild_rules" text,
	"done_time" bigint,
	"done_key" uuid,
	"done_count" bigint DEFAULT 0 NOT NULL
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."findings" (
	"day" integer NOT NULL,
	"subject_key" text COLLATE "C" NOT NULL,
	"subject_dimension" text COLLATE "C" NOT NULL,
	"subject" text COLLATE "C" NOT NULL,
	"from_time" bigint NOT NULL,
	"to_time" bigint NOT NULL,
	"severity" "auditgraph"."finding_severity" NOT NULL,
	"summary" text NOT NULL,
	"kinds" text[] NOT NULL,
	"signals" json NOT NULL,
	"raising" bigint NOT NULL,
	"raised_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "findings_day_subject_key_pk" PRIMARY KEY("day","subject_key")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."former_keys" (
	"former_time" bigint NOT NULL,
	"former_key" uuid NOT NULL,
	"time" bigint NOT NULL,
	"key" uuid NOT NULL,
	CONSTRAINT "former_keys_former_time_former_key_pk" PRIMARY KEY("former_time","former_key")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."judged_days" (
	"day" integer PRIMARY KEY NOT NULL,
	"profile" "bytea" NOT NULL,
	"profile_basis" text NOT NULL,
	"findings_basis" text
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."literal_blocks" (
	"hour" integer NOT NULL,
	"grain" smallint NOT NULL,
	"minute" integer NOT NULL,
	"count" integer NOT NULL,
	"is_incomplete" boolean NOT NULL,
	"literals" text COLLATE "C"
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."period_counts" (
	"grain" smallint NOT NULL,
	"hour" integer NOT NULL,
	"stored" bigint NOT NULL,
	"summarized" bigint DEFAULT 0 NOT NULL,
	"changed_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "period_counts_grain_hour_pk" PRIMARY KEY("grain","hour")
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."reviews" (
	"id" bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY (sequence name "auditgraph"."reviews_id_seq" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1),
	"day" integer NOT NULL,
	"subject_key" text COLLATE "C" NOT NULL,
	"kinds" text[] NOT NULL,
	"time" bigint NOT NULL,
	"reviewer" text,
	"status" text NOT NULL,
	"note" text,
	"mute_until" bigint
);
--> statement-breakpoint
CREATE TABLE "auditgraph"."webhooks" (
	"url_digest" text COLLATE "C" PRIMARY KEY NOT NULL,
	"last_raising" bigint NOT NULL
);
--> statement-breakpoint
ALTER TABLE "auditgraph"."rejects" ADD COLUMN "rejected_at" bigint DEFAULT (extract(epoch from now()) * 1e9)::bigint NOT NULL;--> statement-breakpoint
ALTER TABLE "auditgraph"."rejects" ADD COLUMN "time" bigint;--> statement-breakpoint
CREATE UNIQUE INDEX "user_entries_digest" ON "auditgraph"."user_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "context_user_entries_digest" ON "auditgraph"."context_user_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "repo_entries_digest" ON "auditgraph"."repo_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "application_entries_digest" ON "auditgraph"."application_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "host_entries_digest" ON "auditgraph"."host_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "session_entries_digest" ON "auditgraph"."session_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "kind_entries_digest" ON "auditgraph"."kind_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "fingerprint_entries_digest" ON "auditgraph"."fingerprint_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "access_entries_digest" ON "auditgraph"."access_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "violation_entries_digest" ON "auditgraph"."violation_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "database_entries_digest" ON "auditgraph"."database_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "error_entries_digest" ON "auditgraph"."error_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "sidecar_node_entries_digest" ON "auditgraph"."sidecar_node_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "label_entries_digest" ON "auditgraph"."label_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "template_entries_digest" ON "auditgraph"."template_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "context_entries_digest" ON "auditgraph"."context_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "client_entries_digest" ON "auditgraph"."client_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE UNIQUE INDEX "layout_entries_digest" ON "auditgraph"."layout_entries" USING btree ("digest") WHERE entry = 0;--> statement-breakpoint
CREATE INDEX "rollup_repos_period" ON "auditgraph"."rollup_repos" USING btree ("grain","hour","repo_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_kinds_period" ON "auditgraph"."rollup_kinds" USING btree ("grain","hour","kind_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_actors_period" ON "auditgraph"."rollup_actors" USING btree ("grain","hour","user_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_outcomes_period" ON "auditgraph"."rollup_outcomes" USING btree ("grain","hour","kind_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_outcomes_violations" ON "auditgraph"."rollup_outcomes" USING btree ("grain","hour") WHERE violation_id <> 0;--> statement-breakpoint
CREATE INDEX "rollup_origins_period" ON "auditgraph"."rollup_origins" USING btree ("grain","hour","repo_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_latencies_period" ON "auditgraph"."rollup_latencies" USING btree ("grain","hour","repo_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_sessions_period" ON "auditgraph"."rollup_sessions" USING btree ("grain","hour","repo_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_labels_period" ON "auditgraph"."rollup_labels" USING btree ("grain","hour","kind_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_labels_violations" ON "auditgraph"."rollup_labels" USING btree ("grain","hour") WHERE violation_id <> 0;--> statement-breakpoint
CREATE INDEX "rollup_statements_period" ON "auditgraph"."rollup_statements" USING btree ("grain","hour","repo_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_statements_violations" ON "auditgraph"."rollup_statements" USING btree ("grain","hour") WHERE violation_id <> 0;--> statement-breakpoint
CREATE INDEX "rollup_operations_period" ON "auditgraph"."rollup_operations" USING btree ("grain","hour","kind_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_operations_violations" ON "auditgraph"."rollup_operations" USING btree ("grain","hour") WHERE violation_id <> 0;--> statement-breakpoint
CREATE INDEX "rollup_details_period" ON "auditgraph"."rollup_details" USING btree ("grain","hour","kind_id") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "rollup_details_violations" ON "auditgraph"."rollup_details" USING btree ("grain","hour") WHERE violation_id <> 0;--> statement-breakpoint
CREATE INDEX "activity_rows_violations" ON "auditgraph"."activity_rows" USING btree ("time","key") WHERE violation_id <> 0;--> statement-breakpoint
CREATE INDEX "activity_rows_text_literals" ON "auditgraph"."activity_rows" USING btree ("has_text_literals") WHERE has_text_literals;--> statement-breakpoint
CREATE INDEX "findings_raising" ON "auditgraph"."findings" USING btree ("raising");--> statement-breakpoint
CREATE INDEX "literal_blocks_period" ON "auditgraph"."literal_blocks" USING btree ("grain","hour") WITH (fillfactor=100);--> statement-breakpoint
CREATE INDEX "reviews_subject" ON "auditgraph"."reviews" USING btree ("subject_key","day");--> statement-breakpoint
ALTER TABLE "auditgraph"."literal_blocks" ALTER COLUMN "literals" SET STORAGE EXTERNAL;
