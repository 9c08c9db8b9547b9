create table logs (
  "time" timestamp with time zone not null,
  level text not null,
  level_value smallint not null,
  logger text not null,
  message text not null,
  fields jsonb not null,
  pid integer not null,
  thread integer not null,
  host text not null,
  writer uuid not null,
  sequence bigint not null
);
alter table logs add PRIMARY KEY (writer, sequence);
CREATE INDEX logs_time_idx ON public.logs USING btree ("time");
CREATE INDEX logs_level_value_time_idx ON public.logs USING btree (level_value, "time") WHERE (level_value >= 40);
CREATE INDEX logs_logger_time_idx ON public.logs USING btree (logger, "time") WHERE (logger <> ''::text);
CREATE INDEX logs_expr_idx ON public.logs USING btree (((fields ->> 'reqId'::text))) WHERE ((fields ->> 'reqId'::text) IS NOT NULL);
comment on table logs is '@log schema 1';
insert into logs select ('("2026-12-22 11:52:07.505465+00",info,30,"","order 1","{""note"": null, ""paid"": true, ""items"": [{""id"": 1}], ""total"": 8.5}",20276,0,app-host,0cf02764-b5ad-4c7c-a4b5-8d214ea55c86,0)'::logs).*;
insert into logs select (E'("2026-12-22 11:52:07.509274+00",debug,20,db.pool,"query 2","{""sql"": ""select \\\\""a\\\\""\\\\n\\\\tfrom b"", ""tags"": [""slow""], ""reqId"": ""f3a1"", ""password"": ""[redacted]""}",20276,0,app-host,0cf02764-b5ad-4c7c-a4b5-8d214ea55c86,1)'::logs).*;
insert into logs select ('("2026-12-22 11:52:07.510053+00",notice,35,"","Grüße 日本 🙂 3","{""big"": ""18446744073709551616"", ""map"": {""a"": 1}}",20276,0,app-host,0cf02764-b5ad-4c7c-a4b5-8d214ea55c86,2)'::logs).*;
insert into logs select (E'("2026-12-22 11:52:07.510567+00",warn,40,db.pool,"retry 4","{""err"": {""code"": ""ECONN"", ""type"": ""Error"", ""cause"": {""code"": ""ECONN"", ""type"": ""Error"", ""stack"": ""Error: reset\\\\n    at connect (/tmp/app/db.js:7:3)"", ""message"": ""reset""}, ""stack"": ""Error: refused\\\\n    at connect (/tmp/app/db.js:7:3)"", ""message"": ""refused""}, ""tags"": [""slow""], ""reqId"": ""f3a1""}",20276,0,app-host,0cf02764-b5ad-4c7c-a4b5-8d214ea55c86,3)'::logs).*;
