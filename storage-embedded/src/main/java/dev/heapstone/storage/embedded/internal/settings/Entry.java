package dev.heapstone.storage.embedded.internal.settings;

import dev.heapstone.base.internal.text.Text;

/**
 * A key and its value as someone wrote them.
 *
 * @param place where that was, in the words of a message
 */
record Entry(String key, String value, String place) {
  static Entry inCode(String key, String value) {
    return new Entry(key, value, "set in code");
  }

  static Entry inFile(String key, String value, String file, int line) {
    return new Entry(key, value, place(file, line));
  }

  static String place(String file, int line) {
    return "line " + line + " of " + file;
  }

  Entry withValue(String other) {
    return new Entry(key, other, place);
  }

  IllegalArgumentException fault(String reason) {
    return new IllegalArgumentException("Cannot use " + describe() + ". " + reason + ".");
  }

  String describe() {
    return Text.forMessage(key) + " = \"" + Text.forMessage(value) + "\" (" + place + ")";
  }
}
