package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.heapstone.benchmarks.Forum.Member;
import dev.heapstone.benchmarks.Forum.Post;
import dev.heapstone.benchmarks.Forum.Rating;
import dev.heapstone.benchmarks.Forum.Role;
import dev.heapstone.benchmarks.Forum.Topic;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A {@link Forum} in {@link Sqlite}. */
final class ForumTables {
  private ForumTables() {}

  static void write(Forum forum, Sqlite database) throws SQLException {
    IdentityHashMap<Member, Integer> ids = new IdentityHashMap<>();
    forum.members.forEach(member -> ids.put(member, ids.size()));
    try (var members =
            database.create(
                "member",
                "id integer primary key",
                "code",
                "name",
                "joined",
                "role",
                "cents",
                "visits");
        var follows = database.create("follows", "member", "other");
        var topics = database.create("topic", "id integer primary key", "title");
        var posts =
            database.create(
                "post",
                "id integer primary key",
                "topic",
                "author",
                "written",
                "text",
                "reply_to");
        var ratings = database.create("rating", "post", "member", "stars")) {
      for (Member member : forum.members) {
        members.add(
            ids.get(member),
            member.code.toString(),
            member.name,
            member.joined.toEpochDay(),
            member.role.name(),
            member.donated.unscaledValue().longValue(),
            member.visits);
        for (Member other : member.follows) {
          follows.add(ids.get(member), ids.get(other));
        }
      }
      int id = 0;
      for (Map.Entry<Integer, Topic> topic : forum.topics.entrySet()) {
        topics.add(topic.getKey(), topic.getValue().title);
        for (Post post : topic.getValue().posts) {
          posts.add(
              id,
              topic.getKey(),
              ids.get(post.author),
              post.written.toEpochMilli(),
              post.text,
              post.topic.posts.indexOf(post.replyTo));
          for (Rating rating : post.ratings) {
            ratings.add(id, ids.get(rating.by()), rating.stars());
          }
          id++;
        }
      }
    }
  }

  static Forum read(Sqlite database) throws SQLException {
    Forum forum = new Forum();
    List<Member> members = forum.members;
    List<Post> posts = new ArrayList<>();
    database.forEachRow(
        "member",
        row -> {
          members.add(
              new Member(
                  UUID.fromString(row.getString(2)),
                  row.getString(3),
                  LocalDate.ofEpochDay(row.getLong(4)),
                  Role.valueOf(row.getString(5)),
                  BigDecimal.valueOf(row.getLong(6), 2)));
          members.get(members.size() - 1).visits = row.getInt(7);
        });
    database.forEachRow(
        "follows", row -> members.get(row.getInt(1)).follows.add(members.get(row.getInt(2))));
    database.forEachRow(
        "topic", row -> forum.topics.put(row.getInt(1), new Topic(row.getString(2))));
    database.forEachRow(
        "post",
        row -> {
          Topic topic = requireNonNull(forum.topics.get(row.getInt(2)));
          int replyTo = row.getInt(6);
          Post post =
              new Post(
                  topic,
                  members.get(row.getInt(3)),
                  Instant.ofEpochMilli(row.getLong(4)),
                  row.getString(5),
                  replyTo < 0 ? null : topic.posts.get(replyTo));
          post.publish();
          posts.add(post);
        });
    database.forEachRow(
        "rating",
        row ->
            posts
                .get(row.getInt(1))
                .ratings
                .add(new Rating(members.get(row.getInt(2)), row.getInt(3))));
    return forum;
  }
}
