package dev.heapstone.viewer.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.base.internal.text.Text;
import dev.heapstone.viewer.internal.data.Refusal;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The parameters of a request. */
final class Query {
  private final Map<String, String> values = new TreeMap<>();
  final @Nullable String token;

  Query(URI uri) {
    for (String pair : Objects.toString(uri.getRawQuery(), "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()
          && values.put(decode(parts[0]), parts.length == 1 ? "" : decode(parts[1])) != null) {
        throw new Refusal(400, "A parameter is there twice.");
      }
    }
    token = values.remove("token");
  }

  private static String decode(String text) {
    return URLDecoder.decode(text, UTF_8);
  }

  /** Throws if there is any other. */
  void allow(String... names) {
    for (String name : values.keySet()) {
      if (!List.of(names).contains(name)) {
        throw new Refusal(
            400,
            "There is no parameter "
                + Text.forMessage(name)
                + (names.length == 0 ? "." : ", only " + String.join(", ", names) + "."));
      }
    }
  }

  int number(String name, int usual, int most) {
    String text = values.get(name);
    return text == null ? usual : (int) parse(name, text, most);
  }

  static long parse(String name, String text, long most) {
    if (!text.matches("\\d{1,19}")
        || Long.compareUnsigned(Long.parseUnsignedLong(text), most) > 0) {
      throw new Refusal(400, name + " must be a whole number from 0 to " + most + ".");
    }
    return Long.parseLong(text);
  }
}
