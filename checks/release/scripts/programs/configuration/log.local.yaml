level: info
sinks:
  console: false
