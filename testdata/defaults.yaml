db:
  host: db.internal
  port: 5432
  pool:
    idle: 30s
