package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tables as people and spreadsheets save them. */
class SavedCsvTest extends CsvTestBase {
  private static final String HEADER = "ObjectId,name,price,code,since,sold,size,next\n";
  private static final String ROW = "2,Thé,1234.5,7,2027-01-31,false,LARGE,#2\n";
  private static final String CLEAN = HEADER + ROW;

  static Stream<Arguments> spellings() {
    return Stream.of(
        arguments("UTF-8", CLEAN),
        arguments("UTF-8", "\uFEFF" + CLEAN),
        arguments("UTF-16", CLEAN),
        arguments("UTF-16LE", "\uFEFF" + CLEAN.replace(',', '\t')),
        arguments("UTF-16LE", CLEAN),
        arguments("windows-1252", CLEAN.replace(',', ';').replace('.', ',')),
        arguments("UTF-8", CLEAN.replace("\n", "\r\n")),
        arguments("UTF-8", CLEAN.replace("\n", "\r")),
        arguments("UTF-8", "\n" + HEADER + "\n,,,,,,,\n" + ROW + " \n\n"),
        arguments("UTF-8", "Prices, \"new\"\n,,\n" + CLEAN),
        arguments("UTF-8", "sep=;\n" + CLEAN.replace(',', ';')),
        arguments(
            "UTF-8",
            "NEXT,Size,Sold,since,code, Price ,name,Object ID\n"
                + "#2,large,FALSE,2027-01-31,7, 1234.5 ,Thé,2"),
        arguments("UTF-8", CLEAN.replace("\n", ",,\n")),
        arguments("UTF-8", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        arguments("UTF-8", CLEAN.replace("1234.5", "\"1,234.5\"")),
        arguments("UTF-8", CLEAN.replace(',', ';').replace("1234.5", "1.234,5")),
        arguments("UTF-8", CLEAN.replace("2027-01-31", "31.01.2027")),
        arguments("UTF-8", CLEAN.replace("2027-01-31", "1/31/2027")),
        arguments("UTF-8", CLEAN.replace("2027-01-31", "31-Jan-2027")),
        arguments("UTF-8", CLEAN.replace("2027-01-31", "2027/01/31 00:00:00")));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void itReadsLikeACleanOne(String encoding, String text) throws IOException {
    Files.createDirectories(tables);
    Files.writeString(table(Article.class), text, Charset.forName(encoding));

    storage.importCsv(tables);

    assertThat(
            List.<Object>of(
                article.name,
                article.price,
                article.code,
                article.since,
                article.sold,
                article.size,
                article.next))
        .containsExactly(
            "Thé",
            new BigDecimal("1234.5"),
            7L,
            LocalDate.of(2027, 1, 31),
            false,
            Size.LARGE,
            article);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 | 99                  | unknown id
          1 | 1                   | is the id of a java.util.ArrayList
          2 | Caf?                | encoding
          3 | "1,234"             | ambiguous
          3 | 8.50 EUR            | no number
          4 | 1.23457E+18         | exponent
          4 | 1234567890123450000 | digits cut off
          4 | 1234570000000000000 | digits cut off
          4 | 9223372036854775808 | out of range
          4 | 1.5                 | no whole number
          4 | ''                  | cannot be null
          5 | 03/04/05            | ambiguous
          5 | 03/04/2027          | ambiguous
          5 | 2027-02-30          | no valid
          5 | 46418               | no date
          6 | maybe               | neither true nor false
          7 | MEDIUM              | last stored with SMALL, LARGE
          8 | #99                 | unknown id
          8 | #1                  | is a java.util.ArrayList
          8 | 2                   | #5 for a reference
          """)
  void whatIsAmbiguousOrDamagedIsRefusedWithItsPlace(int column, String cell, String cause)
      throws IOException {
    String[] cells = ROW.strip().split(",", -1);
    cells[column - 1] = cell;
    write(Article.class, "A title", HEADER, String.join(",", cells));

    assertRefused(table(Article.class) + ", line 4, column " + column, cause);
  }

  static Stream<Arguments> shapes() {
    return Stream.of(
        arguments("", "no header"),
        arguments(CLEAN + ROW, "is there twice"),
        arguments(CLEAN.replace("price", "prize"), "is no column"),
        arguments(CLEAN.replace(",next", "").replace(",#2", ""), "the column next"),
        arguments(CLEAN.replace(",LARGE,#2", ""), "the row has 6 cells"),
        arguments(CLEAN.replace("1234.5", "1234,5"), "under no heading"),
        arguments(CLEAN.replace("Thé", "\"Thé"), "quotation mark"));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void soIsATableOfTheWrongShape(String text, String cause) throws IOException {
    write(Article.class, text);

    assertRefused(table(Article.class) + ", line ", cause);
  }

  @Test
  void aDecimalKeepsItsScaleIfASpreadsheetDropsItsZero() throws IOException {
    write(Article.class, CLEAN.replace("1234.5", "8.5"));
    storage.importCsv(tables);

    assertThat(article.price).hasToString("8.50");
  }

  @Test
  void textThatHasLostItsZerosIsRefused() throws IOException {
    article.name = "007";
    storage.store(article);
    write(Article.class, CLEAN.replace("Thé", "7"));

    assertRefused("what a spreadsheet makes of the stored text \"007\"");
  }
}
