#pragma once

#include <string_view>

namespace convex_cover {

/// A block of PL/pgSQL that puts the table `fresh` in the place of `target`, under `new_name`. What
/// was set on the old table is set on the new one, or the block fails; only what was set on a
/// column that is gone goes with it.
inline constexpr std::string_view kSwapTables = R"(
DECLARE
  old_table oid := to_regclass(target);
  on_columns text[] := ARRAY(
    SELECT format('ALTER TABLE %s ADD CONSTRAINT %I %s', target, conname, pg_get_constraintdef(oid))
      FROM pg_constraint WHERE conrelid = old_table AND contype IN ('c', 'f', 'u', 'x')
    UNION ALL SELECT pg_get_indexdef(indexrelid) FROM pg_index JOIN pg_class c ON c.oid = indexrelid
      WHERE indrelid = old_table AND c.relname !~ '^convex_cover_partial_'
      AND indexrelid NOT IN (SELECT conindid FROM pg_constraint WHERE conrelid = old_table)
    UNION ALL SELECT format('COMMENT ON COLUMN %s.%I IS %L', target, attname, description)
      FROM pg_attribute JOIN pg_description ON (objoid, objsubid) = (attrelid, attnum)
      WHERE attrelid = old_table);
  on_table text[] := ARRAY(
    SELECT unnest(ARRAY[
      format('ALTER TABLE %s OWNER TO %s', target, relowner::regrole),
      format('COMMENT ON TABLE %s IS %L', target, obj_description(oid, 'pg_class')),
      format('ALTER TABLE %s %s ROW LEVEL SECURITY, %s FORCE ROW LEVEL SECURITY', target,
             CASE WHEN relrowsecurity THEN 'ENABLE' ELSE 'DISABLE' END,
             CASE WHEN NOT relforcerowsecurity THEN 'NO' END)])
      FROM pg_class WHERE oid = old_table
    UNION ALL SELECT format('CREATE POLICY %I ON %s AS %s FOR %s TO %s %s %s', policyname, target,
        permissive, cmd, (SELECT string_agg(quote_ident(r), ',') FROM unnest(roles) r),
        'USING (' || qual || ')', 'WITH CHECK (' || with_check || ')')
      FROM pg_policies WHERE to_regclass(format('%I.%I', schemaname, tablename)) = old_table
    UNION ALL SELECT pg_get_triggerdef(oid) || CASE WHEN tgenabled = 'D' THEN
        format('; ALTER TABLE %s DISABLE TRIGGER %I', target, tgname) ELSE '' END
      FROM pg_trigger WHERE tgrelid = old_table AND NOT tgisinternal
    UNION ALL SELECT pg_get_ruledef(oid) FROM pg_rewrite WHERE ev_class = old_table
    UNION ALL SELECT format('ALTER PUBLICATION %I ADD TABLE %s', pubname, target)
      FROM pg_publication p JOIN pg_publication_rel ON prpubid = p.oid WHERE prrelid = old_table);
  grants text[] := ARRAY(
    WITH keys AS (SELECT refobjid AS owner, c.oid, c.relacl FROM pg_depend JOIN pg_class c
                  ON c.oid = objid AND c.relkind = 'S' AND classid = 'pg_class'::regclass)
    SELECT format('GRANT %s %s TO %s %s', privilege_type, object,
                  CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
                  CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END)
    FROM (SELECT 'ON ' || target, coalesce(relacl, acldefault('r', relowner))
            FROM pg_class WHERE oid = old_table
          UNION ALL SELECT format('(%I) ON %s', attname, target), attacl
            FROM pg_attribute WHERE attrelid = old_table AND NOT attisdropped
          UNION ALL SELECT 'ON SEQUENCE ' || b.oid::regclass, a.relacl FROM keys a, keys b
            WHERE a.owner = old_table AND b.owner = to_regclass(fresh)
         ) AS rights (object, acl), aclexplode(acl));
  statement text;
BEGIN
  EXECUTE format('DROP TABLE IF EXISTS %s; ALTER TABLE %s RENAME TO %I', target, fresh, new_name);
  FOREACH statement IN ARRAY on_table LOOP EXECUTE statement; END LOOP;
  FOR statement IN SELECT format('REVOKE ALL ON %s FROM %s', target,
      CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
    FROM pg_class, aclexplode(relacl) WHERE oid = to_regclass(target) AND old_table IS NOT NULL
  LOOP EXECUTE statement; END LOOP;
  FOREACH statement IN ARRAY grants || on_columns LOOP
    BEGIN EXECUTE statement; EXCEPTION WHEN undefined_column THEN NULL; END;
  END LOOP;
END;)";

}  // namespace convex_cover
