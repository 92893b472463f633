import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { tempFolder } from './processes.ts'

/** A self-signed certificate for 127.0.0.1, which is thus its own CA. */
export function certificate(name: string) {
  const folder = tempFolder()
  const [certFile, keyFile] = [join(folder, 'cert.pem'), join(folder, 'key.pem')]
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`
  execFileSync('openssl', [...request.split(' '), '-keyout', keyFile, '-out', certFile], { stdio: 'ignore' })
  return { certFile, keyFile }
}
