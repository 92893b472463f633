import { createPrivateKey, X509Certificate } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createSecureContext } from 'node:tls'
import { decodeText } from '../../ingest/text.ts'
import type { KeyPair } from '../../ingest/transport.ts'

const FILE_ERRORS: Record<string, string> = { ENOENT: 'does not exist', EISDIR: 'is a folder', EACCES: 'may not be read by this user' }

function readPem<Parsed>(flag: string, file: string, what: string, parse: (pem: string) => Parsed): [string, Parsed] {
  try {
    const pem = decodeText(readFileSync(file)).text.replace(/\r\n?/g, '\n')
    return [pem, parse(pem)]
  } catch (error) {
    throw new Error(`${flag}: ${file} ${FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? `is not ${what}`}`)
  }
}

/** Says in one line what is wrong with either file. An expired certificate only warns: refusing to start would lose readings. */
export function readKeyPair(certFile: string, keyFile: string, warn: (message: string) => void): KeyPair {
  const [cert, certificate] = readPem('--tls-cert', certFile, 'a PEM certificate', (pem) => new X509Certificate(pem))
  const [key, privateKey] = readPem('--tls-key', keyFile, 'a PEM private key without a passphrase', createPrivateKey)
  if (!certificate.checkPrivateKey(privateKey)) throw new Error(`--tls-key: ${keyFile} is not the key of the certificate in ${certFile}`)
  try {
    createSecureContext({ cert, key })
  } catch (error) {
    throw new Error(`--tls-cert: ${certFile} cannot be used: ${(error as Error & { reason?: string }).reason ?? error}`)
  }
  if (Date.parse(certificate.validTo) < Date.now()) warn(`--tls-cert: ${certFile} expired on ${certificate.validTo}`)
  return { cert, key }
}
