// Prices a product from the database in another currency, at a rate from an upstream API.

import type { AddressInfo } from "node:net";
import { isAxiosError } from "axios";
import express from "express";
import { pino } from "pino";
import { env, pool, rates } from "./config.js";

const log = pino({ base: null, timestamp: false });
const app = express();

app.get("/products/:name/:currency", async (request, response) => {
  const { name, currency } = request.params;
  const { rows } = await pool.query<{ cents: number }>("select cents from products where name = $1", [name]);
  if (!rows[0]) return void response.sendStatus(404);
  try {
    const { data } = await rates.get<{ rate: number }>(`/rates/${encodeURIComponent(currency)}`);
    response.json({ name, currency, cents: Math.round(rows[0].cents * data.rate) });
  } catch (error) {
    if (!isAxiosError(error)) throw error;
    // The compiler cannot know that the upstream quotes the key in its answer. The guard masks it.
    log.error({ status: error.response?.status, answer: error.response?.data }, "no rate");
    // Passing that answer on is a mistake, which `everywhere` masks.
    response.status(502).json({ upstream: error.response?.data });
  }
});

// Another mistake: the signed-in client is used for somebody else's server. That gets only the stand-in.
app.get("/news", async (_request, response) => {
  const { data } = await rates.get<unknown>(process.env.NEWS_URL ?? "https://news.example.com");
  response.json(data);
});

const server = app.listen(Number(process.env.PORT ?? 0), "127.0.0.1", (error) => {
  if (error) throw error;
  log.info({ port: (server.address() as AddressInfo).port, env }, "listening");
});

process.once("SIGTERM", () => server.close(() => void pool.end()));
