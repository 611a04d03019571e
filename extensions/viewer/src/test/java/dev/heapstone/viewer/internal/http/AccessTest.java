package dev.heapstone.viewer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.Headers;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.viewer.StorageViewer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  @TempDir Path folder;

  /** Java's client would not send these headers. With none, the request does not end. */
  private String ask(String token, String request, String... headers) throws IOException {
    try (var storage = EmbeddedStorage.start(List.of("secret"), folder);
        var viewer = StorageViewer.start(storage, LOOPBACK, token);
        var socket = new Socket(LOOPBACK.getAddress(), viewer.address().getPort())) {
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\n"
                      + String.join("\r\n", headers)
                      + (headers.length == 0 ? "" : "\r\n\r\n"))
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Host: localhost, 200",
    "Host: LOCALHOST:9, 200",
    "Host: 127.0.0.1:80, 200",
    "Host: [::1]:80, 200",
    "Host: rebound.example, 403",
    "Host: localhost.example, 403",
    "Host: 127.0.0.1.example:80, 403",
    "Accept: */*, 403"
  })
  void theHostMustBeOneThatNoSiteCanHave(String header, int status) throws IOException {
    String answer = ask(null, "GET /store-data/object/1", header);
    assertThat(answer).startsWith("HTTP/1.1 " + status).contains("default-src 'none'", "nosniff");
    assertThat(answer.contains("secret")).isEqualTo(status == 200);
  }

  @ParameterizedTest
  @CsvSource({
    "GET /store-data/root, Accept: */*, 401",
    "GET /store-data/types/3/csv, Accept: */*, 401",
    "GET /store-data/root?token=0123456789abcde, Accept: */*, 401",
    "GET /store-data/root, Authorization: Bearer 0123456789abcdeF, 401",
    "GET /store-data/root, Authorization: Bearer " + TOKEN + ", 200",
    "GET /store-data/root?token=" + TOKEN + ", Accept: */*, 200",
    "GET /store-data/root?token=" + TOKEN + ", Sec-Fetch-Site: same-site, 403",
    "POST /store-data/root?token=" + TOKEN + ", Accept: */*, 405",
    "GET /, Accept: */*, 200"
  })
  void dataNeedsTheToken(String request, String header, int status) throws IOException {
    assertThat(ask(TOKEN, request, "Host: localhost", header)).startsWith("HTTP/1.1 " + status);
  }

  @Test
  void aRequestThatNeverEndsIsCutOff() throws IOException {
    assertThat(ask(null, "GET /")).isEmpty();
  }

  @Test
  void anyOtherAddressNeedsAGoodTokenAndIsKnownByItsName() throws IOException {
    var named =
        new InetSocketAddress(
            InetAddress.getByAddress("shop.example", new byte[] {(byte) 192, 0, 2, 1}), 0);
    for (var address : List.of(named, new InetSocketAddress(0))) {
      assertThatThrownBy(() -> new Access(address, null)).hasMessageContaining("needs a token");
      assertThatThrownBy(() -> new Access(address, "short")).hasMessageContaining("16 to 200");
    }
    Headers headers = new Headers();
    headers.set("Host", "Shop.example:8080");
    new Access(named, TOKEN).checkHost(headers);
    assertThatThrownBy(() -> new Access(LOOPBACK, TOKEN).checkHost(headers))
        .hasMessageContaining("Host header");
  }
}
