package dev.heapstone.storage.embedded.internal.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.heapstone.base.internal.text.Text;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.Attributes;
import org.xml.sax.InputSource;
import org.xml.sax.Locator;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import org.xml.sax.helpers.LocatorImpl;

/** Reads XML files. The only class that needs the module {@code java.xml}. */
final class XmlFile extends DefaultHandler {
  private static final Pattern ENCODING =
      Pattern.compile("\\s*+<\\?xml[^>]{0,80}encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]*)");
  private static final String EXPECTED =
      "expected <properties> with <property name=\"...\" value=\"...\"/> in it, but found ";

  private final String file;
  private final List<Entry> entries = new ArrayList<>();
  private Locator locator = new LocatorImpl();
  private int depth;

  private XmlFile(String file) {
    this.file = file;
  }

  static List<Entry> read(byte[] bytes, String file) throws IOException {
    XmlFile handler = new XmlFile(file);
    // An editor that saves as Unicode leaves the declaration as it was, so that comes second.
    String text = Text.decode(bytes, declaredEncoding(bytes));
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setNamespaceAware(true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(new InputSource(new StringReader(text)), handler);
      return handler.entries;
    } catch (SAXParseException e) {
      throw new IllegalArgumentException(
          "Cannot read "
              + Entry.place(file, Math.max(1, e.getLineNumber()))
              + ": "
              + Text.oneLine(String.valueOf(e.getMessage())),
          e);
    } catch (SAXException | ParserConfigurationException e) {
      throw new IOException(e);
    }
  }

  private static Charset declaredEncoding(byte[] bytes) {
    Matcher declared = ENCODING.matcher(new String(bytes, ISO_8859_1));
    return declared.lookingAt() && Charset.isSupported(declared.group(1))
        ? Charset.forName(declared.group(1))
        : UTF_8;
  }

  @Override
  public void setDocumentLocator(Locator locator) {
    this.locator = locator;
  }

  @Override
  public void startElement(String uri, String element, String qualified, Attributes attributes)
      throws SAXException {
    depth++;
    if (depth == 1 && element.equalsIgnoreCase("properties")) {
      return;
    }
    if (depth != 2 || !element.equalsIgnoreCase("property")) {
      throw unexpected("<" + Text.forMessage(qualified) + ">");
    }
    entries.add(
        Entry.inFile(
            attribute(attributes, "name"),
            attribute(attributes, "value"),
            file,
            locator.getLineNumber()));
  }

  private String attribute(Attributes attributes, String name) throws SAXException {
    for (int i = 0; i < attributes.getLength(); i++) {
      if (attributes.getLocalName(i).equalsIgnoreCase(name)) {
        return Text.trim(attributes.getValue(i));
      }
    }
    throw unexpected("a property without a " + name);
  }

  @Override
  public void endElement(String uri, String element, String qualified) {
    depth--;
  }

  @Override
  public void characters(char[] characters, int start, int length) throws SAXException {
    String text = Text.trim(new String(characters, start, length));
    if (!text.isEmpty()) {
      throw unexpected("the text \"" + Text.forMessage(text) + "\"");
    }
  }

  private SAXException unexpected(String found) {
    return new SAXParseException(EXPECTED + found + ".", locator);
  }
}
