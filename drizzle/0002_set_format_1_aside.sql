-- Makes room for format 2. The records of format 1 stay whole, and the SQL views go on showing them, until
-- src/store/upgrade/format-1.ts has copied them all.
CREATE SCHEMA auditgraph_format_1;
--> statement-breakpoint
DO $$
DECLARE
	name text;
BEGIN
	FOREACH name IN ARRAY '{kinds,actors,outcomes,latencies,sessions,labels,operations,statements}'::text[] LOOP
		EXECUTE format('DROP TABLE auditgraph.rollup_%s', name);
	END LOOP;
	FOREACH name IN ARRAY '{user,repo,application,host,session,kind,label,access,violation,fingerprint,context,client,layout}'::text[] LOOP
		EXECUTE format('ALTER TABLE auditgraph.%s_entries SET SCHEMA auditgraph_format_1', name);
	END LOOP;
END $$;
--> statement-breakpoint
ALTER TABLE auditgraph.rollup_repos SET SCHEMA auditgraph_format_1;
--> statement-breakpoint
ALTER TABLE auditgraph.periods SET SCHEMA auditgraph_format_1;
--> statement-breakpoint
DROP SEQUENCE auditgraph.generations;
--> statement-breakpoint
-- Release 0.1.0 checks the format only when it starts. It reads "periods" before each answer and each step of upkeep,
-- and "generations" before each write. So these views stop one that is still running.
CREATE FUNCTION auditgraph.refuse_format_1()
RETURNS TABLE (grain smallint, hour int, stored bigint, summarized bigint, changed_at timestamptz, last_value bigint, is_called boolean)
LANGUAGE plpgsql AS $$
BEGIN
	RAISE EXCEPTION 'This database was upgraded by a newer version of auditgraph. Stop this process and start the new version.';
END $$;
--> statement-breakpoint
CREATE VIEW auditgraph.periods AS SELECT * FROM auditgraph.refuse_format_1();
--> statement-breakpoint
CREATE VIEW auditgraph.generations AS SELECT * FROM auditgraph.refuse_format_1();
