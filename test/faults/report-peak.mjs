// Loaded into a child with --import. Prints the most memory that the process has ever held.
setInterval(() => console.error(`peak_kib=${process.resourceUsage().maxRSS}`), 100).unref()
