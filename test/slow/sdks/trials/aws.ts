import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import * as presigner from "@aws-sdk/s3-request-presigner";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { httpServer } from "../../../models/support/servers.js";

export async function run(call: Call) {
  const credentials = { accessKeyId: "app", secretAccessKey: mark };
  const options = {
    endpoint: await httpServer(),
    region: "eu-west-1",
    forcePathStyle: true,
    maxAttempts: 1,
    credentials,
  };
  const client = new S3Client(options);
  // The credentials are what a function in the settings gives.
  const resolved = function (settings: typeof options) {
    const made = new S3Client(settings);
    return made.config.credentials().then((value) => {
      const config = Object.defineProperty({ ...made.config }, "credentials", { value, enumerable: false });
      return Object.assign(Object.create(made), { ...made, config });
    });
  };
  await call("new Client", S3Client, options);
  await call("new Client", resolved, options);
  for (const Key of ["ok", "fail"]) {
    const command = await call("new Command", PutObjectCommand, { Bucket: "keys", Key, Body: mark });
    await call("Client.send", client, command);
    await call("getSignedUrl", presigner, client, new PutObjectCommand({ Bucket: "keys", Key }));
  }
  client.destroy();
}
