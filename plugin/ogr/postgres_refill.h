#pragma once

#include <string_view>

namespace convex_cover {

/// A block of PL/pgSQL that gives the table `target` the rows of `fresh`, and drops that. If there
/// is no target, `fresh` takes its place under `new_name`. A column is added, or takes the type of
/// the fresh one, only if the values need it; the one named `spare_key` is left out.
inline constexpr std::string_view kRefillTable = R"(
DECLARE
  old_table regclass := to_regclass(target);
  fresh_table regclass := to_regclass(fresh);
  part record;
  holds boolean;
  names text[];
  casts text[];
  counter text;
  highest bigint;
BEGIN
  IF old_table IS NULL THEN
    -- Its indexes and its sequence are named after it too.
    FOR part IN SELECT c.oid::regclass AS relation, c.oid = fresh_table AS is_table,
        new_name || substr(c.relname, length(f.relname) + 1) AS name
      FROM pg_class c JOIN pg_class f ON f.oid = fresh_table AND c.relnamespace = f.relnamespace
      WHERE strpos(c.relname, f.relname) = 1 ORDER BY 2 DESC
    LOOP
      BEGIN
        EXECUTE format('ALTER TABLE %s RENAME TO %I', part.relation, part.name);
      EXCEPTION WHEN duplicate_table THEN IF part.is_table THEN RAISE; END IF;
      END;
    END LOOP;
  ELSE
    PERFORM set_config('extra_float_digits', '3', true);
    -- DELETE would reach other tables by cascade, and miss the rows that a policy hides.
    EXECUTE format('TRUNCATE ONLY %s', target);
    FOR part IN SELECT f.attname AS name, format_type(f.atttypid, f.atttypmod) AS type,
        format_type(o.atttypid, o.atttypmod) AS old_type, ot.typname IN ('json', 'jsonb') AS is_json,
        (ft.typcategory = 'N') = (ot.typcategory = 'N') AS is_alike
      FROM pg_attribute f JOIN pg_type ft ON ft.oid = f.atttypid
      LEFT JOIN pg_attribute o ON o.attrelid = old_table AND o.attname = f.attname
      LEFT JOIN pg_type ot ON ot.oid = o.atttypid
      WHERE f.attrelid = fresh_table AND f.attnum > 0 AND NOT f.attisdropped
        AND f.attname <> spare_key ORDER BY f.attnum
    LOOP
      holds := part.type = part.old_type;
      IF NOT holds AND part.is_alike THEN
        BEGIN
          EXECUTE format('SELECT count(*) = 0 FROM %1$s WHERE %2$I::text::%3$s::text::%4$s::text '
                         '<> %2$I::text::%4$s::text', fresh, part.name, part.old_type,
                         CASE WHEN part.is_json THEN 'jsonb' ELSE part.type END) INTO holds;
        EXCEPTION WHEN data_exception THEN NULL;
        END;
      END IF;
      IF part.old_type IS NULL THEN
        EXECUTE format('ALTER TABLE %s ADD %I %s', target, part.name, part.type);
      ELSIF NOT holds THEN
        EXECUTE format('ALTER TABLE %s ALTER %I TYPE %s USING NULL', target, part.name, part.type);
      END IF;
      names := names || quote_ident(part.name);
      casts := casts || (quote_ident(part.name) ||
        CASE WHEN holds AND part.type <> part.old_type THEN '::text::' || part.old_type ELSE '' END);
    END LOOP;
    EXECUTE format('INSERT INTO %s (%s) OVERRIDING SYSTEM VALUE SELECT %s FROM %s', target,
                   array_to_string(names, ','), array_to_string(casts, ','), fresh);
    GET DIAGNOSTICS highest = ROW_COUNT;
    IF highest <> row_total THEN
      RAISE 'a trigger or a rule of % turns some of the rows away', target;
    END IF;
    -- So that a row that is added later gets a key of its own.
    FOR part IN SELECT attname AS name FROM pg_attribute
      WHERE attrelid = old_table AND quote_ident(attname) = ANY (names)
    LOOP
      counter := pg_get_serial_sequence(target, part.name);
      CONTINUE WHEN counter IS NULL;
      EXECUTE format('SELECT max(%I) FROM %s', part.name, fresh) INTO highest;
      IF highest > coalesce(pg_sequence_last_value(counter), 0) THEN
        PERFORM setval(counter, highest);
      END IF;
    END LOOP;
    SET CONSTRAINTS ALL IMMEDIATE;
    EXECUTE format('DROP TABLE %s', fresh);
  END IF;
END;)";

}  // namespace convex_cover
