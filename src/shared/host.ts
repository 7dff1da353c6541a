// A URL writes an IPv6 address in brackets, and so does `URL.hostname`. A socket takes it without them.

export const bareHost = (host: string) => host.replace(/^\[(.*)\]$/, '$1')

export const hostAndPort = (host: string, port: number) =>
  `${host.includes(':') ? `[${bareHost(host)}]` : host}:${port}`
