CREATE TYPE "auditgraph"."finding_severity" AS ENUM('LOW', 'MEDIUM', 'HIGH');--> statement-breakpoint
CREATE SEQUENCE "auditgraph"."raisings" INCREMENT BY 1 MINVALUE 1 MAXVALUE 9223372036854775807 START WITH 1 CACHE 1;--> statement-breakpoint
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
CREATE TABLE "auditgraph"."judged_days" (
	"day" integer PRIMARY KEY NOT NULL,
	"profile" "bytea" NOT NULL,
	"profile_basis" text NOT NULL,
	"findings_basis" text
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
CREATE INDEX "findings_raising" ON "auditgraph"."findings" USING btree ("raising");--> statement-breakpoint
CREATE INDEX "reviews_subject" ON "auditgraph"."reviews" USING btree ("subject_key","day");