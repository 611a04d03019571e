package dev.heapstone.viewer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import dev.heapstone.viewer.internal.data.Refusal;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may ask. */
final class Access {
  /** No web site can have one of these as its name, and so none can pass for the page. */
  private static final Pattern LITERAL =
      Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\p{XDigit}:.]+]");

  private static final String BEARER = "Bearer ";

  private final String name;
  private final @Nullable String token;

  Access(InetSocketAddress address, @Nullable String token) {
    name = address.getHostString();
    if (address.isUnresolved()) {
      throw new IllegalArgumentException("The host " + name + " is unknown.");
    } else if (token == null && !address.getAddress().isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "Other machines can reach " + name + ", so the viewer needs a token.");
    } else if (token != null && !token.matches("[\\w-]{16,200}")) {
      throw new IllegalArgumentException(
          "A token is 16 to 200 letters, digits, hyphens or underscores.");
    }
    this.token = token;
  }

  /** Any port will do, as a tunnel changes that. */
  void checkHost(Headers headers) {
    List<String> hosts = headers.getOrDefault("Host", List.of());
    String host =
        hosts.size() == 1 ? hosts.get(0).replaceFirst(":\\d+$", "").toLowerCase(Locale.ROOT) : "";
    if (!LITERAL.matcher(host).matches() && !host.equalsIgnoreCase(name)) {
      throw new Refusal(
          403,
          "The Host header must be localhost, an IP address, or the name that the viewer was"
              + " started with.");
    }
  }

  void checkMayRead(Headers headers, @Nullable String tokenInQuery) {
    String site = headers.getFirst("Sec-Fetch-Site");
    if (site != null && !site.equals("same-origin") && !site.equals("none")) {
      throw new Refusal(403, "Other sites may not ask for data.");
    }
    String header = headers.getFirst("Authorization");
    String given =
        header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
            ? header.substring(BEARER.length())
            : tokenInQuery;
    if (token != null
        && (given == null
            || !MessageDigest.isEqual(given.getBytes(UTF_8), token.getBytes(UTF_8)))) {
      throw new Refusal(401, "The token is missing or wrong. Add ?token=... to the address.");
    }
  }
}
