import type { OutgoingHttpHeaders } from 'node:http';
import type { Route } from './feed-server.ts';

/** Each request gets the next route, and the last one stays. */
export function inTurn(...routes: Route[]): Route {
  let turn = 0;
  return (request, response) => routes[Math.min(turn++, routes.length - 1)]!(request, response);
}

export function answers(
  status: number,
  headers: OutgoingHttpHeaders = {},
  body: Buffer | string = '',
): Route {
  return (_request, response) => void response.writeHead(status, headers).end(body);
}

/** Promises the whole body, sends its start and then waits. */
export function stallsAfter(bytes: number, body: Buffer, headers: OutgoingHttpHeaders = {}): Route {
  return (_request, response) => {
    response.writeHead(200, { 'content-length': body.length, ...headers });
    response.write(body.subarray(0, bytes));
  };
}

/** Sends the start and hangs up. Without a `content-length` the body is chunked. */
export function dropsAfter(bytes: number, body: Buffer, headers: OutgoingHttpHeaders = {}): Route {
  return (request, response) => {
    response.writeHead(200, headers).write(body.subarray(0, bytes), () => request.socket.end());
  };
}

/** No length and no chunks: only the closing of the connection marks the end. */
export function unframed(body: Buffer, headerLines = ''): Route {
  return ({ socket }) => {
    socket.end(
      Buffer.concat([
        Buffer.from(`HTTP/1.1 200 OK\r\n${headerLines}Connection: close\r\n\r\n`),
        body,
      ]),
    );
  };
}

/** Serves the rest from any offset, whatever If-Range says. */
export function resumes(body: Buffer, headers: OutgoingHttpHeaders = {}): Route {
  return (request, response) => {
    const start = Number(/\d+/.exec(request.headers.range ?? '')?.[0] ?? 0);
    if (start === 0) return void response.writeHead(200, headers).end(body);
    if (start >= body.length) return void response.writeHead(416).end();
    const range = `bytes ${start}-${body.length - 1}/${body.length}`;
    response.writeHead(206, { ...headers, 'content-range': range }).end(body.subarray(start));
  };
}
