package dev.heapstone.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Tables written for each model, filled by batches of prepared statements in one transaction. */
final class Sqlite implements Database {
  private static final int BATCH = 1000;

  interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  /** Takes a table's rows. */
  final class Rows implements AutoCloseable {
    private final PreparedStatement insert;
    private int count;

    Rows(String table, String... columns) throws SQLException {
      execute("create table " + table + "(" + String.join(",", columns) + ")");
      insert =
          connection.prepareStatement(
              "insert into " + table + " values(?" + ",?".repeat(columns.length - 1) + ")");
    }

    void add(@Nullable Object... cells) throws SQLException {
      for (int i = 0; i < cells.length; i++) {
        insert.setObject(i + 1, cells[i]);
      }
      insert.addBatch();
      if (++count % BATCH == 0) {
        insert.executeBatch();
      }
    }

    @Override
    public void close() throws SQLException {
      insert.executeBatch();
      insert.close();
    }
  }

  private final Connection connection;
  private final Object root;
  private final PreparedStatement update;

  /** The first store uses the default journal, and later commits the write-ahead log. */
  Sqlite(@Nullable Object given, Path folder, boolean synced) throws SQLException {
    boolean isShop =
        given == null ? Files.exists(folder.resolve("shop.db")) : given instanceof Shop;
    connection =
        DriverManager.getConnection(
            "jdbc:sqlite:" + folder.resolve(isShop ? "shop.db" : "forum.db"));
    execute("pragma synchronous = " + (synced ? "full" : "off"));
    if (given == null) {
      root = isShop ? ShopTables.read(this) : ForumTables.read(this);
    } else {
      root = given;
      connection.setAutoCommit(false);
      if (isShop) {
        ShopTables.write((Shop) given, this);
      } else {
        ForumTables.write((Forum) given, this);
      }
      connection.setAutoCommit(true);
      execute("pragma journal_mode = wal");
    }
    update =
        connection.prepareStatement(
            isShop
                ? "update product set stock = ? where id = ?"
                : "update member set visits = ? where id = ?");
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  Rows create(String table, String... columns) throws SQLException {
    return new Rows(table, columns);
  }

  /** In the order of writing. */
  void forEachRow(String table, RowReader reader) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("select * from " + table + " order by rowid")) {
      while (rows.next()) {
        reader.read(rows);
      }
    }
  }

  @Override
  public Object root() {
    return root;
  }

  @Override
  public synchronized void store(Object changed) throws SQLException {
    if (changed instanceof Shop.Product product) {
      update.setInt(1, product.stock);
      update.setLong(2, product.number);
    } else {
      update.setInt(1, ((Forum.Member) changed).visits);
      update.setLong(2, ((Forum) root).members.indexOf(changed));
    }
    update.executeUpdate();
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
