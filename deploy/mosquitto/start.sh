#!/bin/sh
# Usage: start.sh DATA_FOLDER
# Writes the password file from the environment, then becomes Mosquitto.
set -eu
: "${MQTT_HULLWATCH_PASSWORD:?must be set}" "${MQTT_DEVICE_PASSWORD:?must be set}"
if [ "$MQTT_HULLWATCH_PASSWORD" = "$MQTT_DEVICE_PASSWORD" ]; then
  echo 'MQTT_HULLWATCH_PASSWORD and MQTT_DEVICE_PASSWORD must differ, or any device could sign in as the service.' >&2
  exit 1
fi

config=$(cd "$(dirname "$0")" && pwd)
cd "${1:?name the data folder}"

# Mosquitto wants both files to be its own and private, which a file mounted from the host is not.
umask 077
cat "$config/acl" >acl
: >passwords
mosquitto_passwd -b passwords hullwatch "$MQTT_HULLWATCH_PASSWORD"
mosquitto_passwd -b passwords device "$MQTT_DEVICE_PASSWORD"

exec mosquitto -c "$config/mosquitto.conf"
