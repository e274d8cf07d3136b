import { createHash, generateKeyPairSync, sign } from "node:crypto";

interface Certificate {
  key: string;
  cert: string;
  /** The public key's hash, as Chromium's flag for trusting one key takes it. */
  fingerprint: string;
}

const [INTEGER, BITS, TEXT, TIME, SEQUENCE, SET] = [0x02, 0x03, 0x0c, 0x17, 0x30, 0x31];
const ECDSA_WITH_SHA256 = Buffer.from("300a06082a8648ce3d040302", "hex");
const COMMON_NAME = Buffer.from("0603550403", "hex");

let made: Certificate | undefined;

/** What the proxy shows the browser for every HTTPS site. Its key is made anew in each run, and never leaves memory. */
export function proxyCertificate(): Certificate {
  return (made ??= selfSigned());
}

// Node can read X.509 but not write it. Chromium checks only this one's key, so the barest certificate will do.
function selfSigned(): Certificate {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const publicBytes = publicKey.export({ type: "spki", format: "der" });
  const name = der(SEQUENCE, der(SET, der(SEQUENCE, COMMON_NAME, der(TEXT, Buffer.from("cucumber-htmldriver")))));
  const validity = der(SEQUENCE, der(TIME, Buffer.from("200101000000Z")), der(TIME, Buffer.from("491231235959Z")));
  const body = der(SEQUENCE, der(INTEGER, Buffer.of(1)), ECDSA_WITH_SHA256, name, validity, name, publicBytes);
  const whole = der(SEQUENCE, body, ECDSA_WITH_SHA256, der(BITS, Buffer.of(0), sign("sha256", body, privateKey)));
  return {
    key: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    cert: `-----BEGIN CERTIFICATE-----\n${whole.toString("base64")}\n-----END CERTIFICATE-----\n`,
    fingerprint: createHash("sha256").update(publicBytes).digest("base64"),
  };
}

function der(tag: number, ...parts: Buffer[]): Buffer {
  const content = Buffer.concat(parts);
  const size = content.length;
  const length = size < 0x80 ? [size] : size < 0x100 ? [0x81, size] : [0x82, size >> 8, size & 0xff];
  return Buffer.concat([Buffer.of(tag, ...length), content]);
}
