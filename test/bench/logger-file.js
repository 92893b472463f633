/** A simulated logger's export at one row a minute. The hall dips under 18 °C every night, so an import has late alarms to deal with. */
export function loggerFile(rows, year = 2024) {
  const lines = Array.from({ length: rows }, (_, minute) => {
    const time = new Date(Date.UTC(year, 0, 1, 0, minute)).toISOString().slice(0, 19).replace('T', ' ')
    const swing = Math.sin((minute / 1440) * 2 * Math.PI)
    return `${time},${(21 + 3.5 * swing + (minute % 7) / 50).toFixed(2)},${(55 - 9 * swing).toFixed(1)}`
  })
  return Buffer.from(['Time,Temperature (°C),Relative Humidity (%)', ...lines].join('\r\n'))
}
