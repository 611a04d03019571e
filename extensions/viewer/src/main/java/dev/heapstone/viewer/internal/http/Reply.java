package dev.heapstone.viewer.internal.http;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;

/** Sends the answer to one request. */
final class Reply {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  /** As plain ASCII, in which a lone surrogate survives. */
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final HttpExchange exchange;

  Reply(HttpExchange exchange) {
    this.exchange = exchange;
    header("Content-Security-Policy", POLICY);
    header("X-Content-Type-Options", "nosniff");
    header("Cross-Origin-Resource-Policy", "same-origin");
    header("Referrer-Policy", "no-referrer");
    header("Cache-Control", "no-store");
    // On a kept connection, the JDK's server has each body wait for the headers' acknowledgement.
    header("Connection", "close");
  }

  void header(String name, String value) {
    exchange.getResponseHeaders().set(name, value);
  }

  boolean hasBegun() {
    return exchange.getResponseCode() != -1;
  }

  void json(JsonNode body) throws IOException {
    send(200, "application/json", JSON.writeValueAsBytes(body));
  }

  void error(int status, String message) throws IOException {
    if (status == 401) {
      header("WWW-Authenticate", "Bearer");
    } else if (status == 405) {
      header("Allow", "GET");
    }
    send(
        status,
        "application/json",
        JSON.writeValueAsBytes(
            JSON.createObjectNode().put("status", status).put("error", message)));
  }

  void send(int status, String type, byte[] body) throws IOException {
    header("Content-Type", type);
    boolean hasBody = body.length > 0 && !exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, hasBody ? body.length : -1);
    if (hasBody) {
      exchange.getResponseBody().write(body);
    }
  }

  /** Begins a table of unknown length. The name must need no quoting. */
  OutputStream download(String fileName) throws IOException {
    header("Content-Type", "text/csv; charset=utf-8");
    header("Content-Disposition", "attachment; filename=\"" + fileName + "\"");
    exchange.sendResponseHeaders(200, 0);
    return exchange.getResponseBody();
  }
}
