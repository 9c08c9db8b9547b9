version: 1
level: warn
levels: { audit: 45 }
fields: { service: shop, region: '${SHOP_REGION:-north}' }
callSite: off
systemReport: no
env: false
limits: { depth: 3, string: 1000, record: 100000 }

formats:
  bare: { type: json, keys: { time: false, pid: false, tid: false, hostname: false, msg: message } }
  brief: { type: pattern, template: '{level:<6} {logger} {msg} {fields}' }
  plain: { type: text, time: false, pid: false, tid: false, color: false, timeZone: UTC }

sinks:
  console: { type: stdout }
  main:
    type: rotatingFile
    path: ${SHOP_LOGS:-out}/main.log
    format: bare
    maxSize: 10MB
    restarts: 5
    timeZone: Europe/Berlin
    keep: { files: 20, days: 14, size: 1GB }
    compress: yes
    mode: '0640'
  trail: &file { type: file, path: out/trail.log, format: brief, durability: synced, eol: crlf }
  warnings: { <<: *file, path: out/warnings.log, format: plain, level: WARN }
  columns:
    type: fixedLengthFile
    path: out/columns.log
    maxRecords: 100
    columns: { level: 7, module: 12, description: 60 }
  sampled:
    type: throttle
    limit: 2
    interval: 3600000
    sink:
      {
        type: fileSink,
        path: out/noisy.log,
        format: { type: pattern, template: '{msg}' },
        level: info,
      }
  recorder:
    type: flightRecorder
    trigger: error
    maxRecords: 10
    sink: { type: file, path: out/jobs.log, format: { type: pattern, template: '{level} {msg}' } }

categories:
  db.pool: debug
  payments: { level: audit, sinks: [trail], additive: false }
  noisy: { sinks: [sampled], additive: false }
  jobs: { level: debug, sinks: [recorder], additive: false }

redact:
  keys: [iban]
  paths: [user.pin]
  patterns: [email, card, credentials, '/\bDE\d{20}\b/']
