# Hullwatch with Mosquitto and InfluxDB 2. Copy .env.example to .env first; see docs/deployment.md.
x-service: &service
  restart: unless-stopped
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

services:
  hullwatch:
    <<: *service
    build: .
    init: true
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    stop_grace_period: 30s
    environment:
      HULLWATCH_SITE: ${HULLWATCH_SITE:-main}
      HULLWATCH_MQTT_URL: mqtt://mosquitto:1883
      HULLWATCH_MQTT_USERNAME: hullwatch
      HULLWATCH_MQTT_PASSWORD: ${MQTT_HULLWATCH_PASSWORD:?set it in .env}
      HULLWATCH_INFLUX_URL: http://influxdb:8086
      HULLWATCH_INFLUX_ORG: hullwatch
      HULLWATCH_INFLUX_BUCKET: hullwatch
      HULLWATCH_INFLUX_TOKEN: ${INFLUX_TOKEN:?set it in .env}
    ports:
      - ${LISTEN_ADDRESS:-127.0.0.1}:${HTTP_PORT:-8080}:8080
    volumes:
      - hullwatch-data:/data
    # The health check is the image's own.
    depends_on:
      mosquitto:
        condition: service_healthy
      # Alarms must not wait for InfluxDB. The forwarder catches up once it answers.
      influxdb:
        condition: service_started

  mosquitto:
    <<: *service
    image: eclipse-mosquitto:2.0
    user: mosquitto
    read_only: true
    cap_drop: [ALL]
    # Time to write a long queue to disk.
    stop_grace_period: 60s
    entrypoint: [sh, /mosquitto/config/start.sh, /mosquitto/data]
    environment:
      MQTT_HULLWATCH_PASSWORD: ${MQTT_HULLWATCH_PASSWORD:?set it in .env}
      MQTT_DEVICE_PASSWORD: ${MQTT_DEVICE_PASSWORD:?set it in .env}
    ports:
      - ${LISTEN_ADDRESS:-127.0.0.1}:${MQTT_PORT:-1883}:1883
    volumes:
      - ./deploy/mosquitto:/mosquitto/config:ro
      - mosquitto-data:/mosquitto/data
    healthcheck:
      test: [CMD-SHELL, 'mosquitto_sub -h 127.0.0.1 -p 1883 -u hullwatch -P "$$MQTT_HULLWATCH_PASSWORD" -t hullwatch/health -E -W 4']
      interval: 10s
      timeout: 5s
      start_period: 30s

  influxdb:
    <<: *service
    image: influxdb:2.7
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:?set it in .env}
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:?set it in .env}
      DOCKER_INFLUXDB_INIT_ORG: hullwatch
      DOCKER_INFLUXDB_INIT_BUCKET: hullwatch
      INFLUXD_REPORTING_DISABLED: "true"
    ports:
      - 127.0.0.1:${INFLUX_PORT:-8086}:8086
    volumes:
      - influxdb-data:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
    healthcheck:
      test: [CMD, influx, ping, --host, "http://127.0.0.1:8086"]
      interval: 10s
      timeout: 5s
      start_period: 60s

volumes:
  hullwatch-data:
  mosquitto-data:
  influxdb-data:
  influxdb-config:
