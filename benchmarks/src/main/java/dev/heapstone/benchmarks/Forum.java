package dev.heapstone.benchmarks;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Members, topics and posts: much text, sets, and cycles that join nearly all of the graph. */
final class Forum implements Model {
  enum Role {
    READER,
    WRITER,
    MODERATOR
  }

  record Rating(Member by, int stars) {}

  static final class Member {
    /** Kryo reads fields by their names, and a set in a cycle needs this one first. */
    final UUID code;

    final String name;
    final LocalDate joined;
    final Role role;
    final BigDecimal donated;
    final Set<Member> follows = new HashSet<>();
    final List<Post> posts = new ArrayList<>();
    int visits;

    Member(UUID code, String name, LocalDate joined, Role role, BigDecimal donated) {
      this.code = code;
      this.name = name;
      this.joined = joined;
      this.role = role;
      this.donated = donated;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Member member && code.equals(member.code);
    }

    @Override
    public int hashCode() {
      return code.hashCode();
    }
  }

  static final class Topic {
    final String title;
    final List<Post> posts = new ArrayList<>();

    Topic(String title) {
      this.title = title;
    }
  }

  static final class Post {
    final Topic topic;
    final Member author;
    final Instant written;
    final String text;
    final @Nullable Post replyTo;
    final List<Rating> ratings = new ArrayList<>();

    Post(Topic topic, Member author, Instant written, String text, @Nullable Post replyTo) {
      this.topic = topic;
      this.author = author;
      this.written = written;
      this.text = text;
      this.replyTo = replyTo;
    }

    void publish() {
      topic.posts.add(this);
      author.posts.add(this);
    }
  }

  final List<Member> members = new ArrayList<>();
  final Map<Integer, Topic> topics = new LinkedHashMap<>();

  static Forum generate(int objects, Dice dice) {
    Forum forum = new Forum();
    List<Member> members = forum.members;
    for (int i = 0; i < objects * 0.03; i++) {
      members.add(
          new Member(
              dice.uuid(),
              dice.words(2),
              dice.date(),
              dice.pick(List.of(Role.values())),
              dice.amount()));
    }
    for (Member member : members) {
      for (int left = dice.below(10); left > 0; left--) {
        member.follows.add(dice.pick(members));
      }
    }
    for (int i = 0; i < objects / 50; i++) {
      Topic topic = new Topic(dice.words(5));
      forum.topics.put(i, topic);
      for (int left = 1 + dice.below(28); left > 0; left--) {
        Post post =
            new Post(
                topic,
                dice.pick(members),
                dice.instant(),
                dice.words(3 + dice.below(25)),
                topic.posts.isEmpty() ? null : dice.pick(topic.posts));
        for (int ratings = dice.below(3); ratings > 0; ratings--) {
          post.ratings.add(new Rating(dice.pick(members), dice.below(5)));
        }
        post.publish();
      }
    }
    return forum;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // identity is part of what is checked
  public void addTo(Checksum sum) {
    sum.count(3);
    for (Member member : members) {
      sum.count(3).add(member.code).add(member.name).add(member.joined).add(member.role);
      sum.add(member.donated).add(member.visits).add(member.follows);
      sum.add(member.follows.containsAll(List.copyOf(member.follows)));
      for (Post post : member.posts) {
        sum.add(post.written).add(post.author == member);
      }
    }
    for (Map.Entry<Integer, Topic> entry : topics.entrySet()) {
      Topic topic = entry.getValue();
      sum.count(2).add(entry.getKey()).add(topic.title);
      for (Post post : topic.posts) {
        sum.count(2)
            .add(post.topic == topic)
            .add(post.author.code)
            .add(post.written)
            .add(post.text);
        sum.add(post.replyTo == null ? null : post.replyTo.written);
        for (Rating rating : post.ratings) {
          sum.count(1).add(rating.by().code).add(rating.stars());
        }
      }
    }
  }

  @Override
  public Object changeOne() {
    members.get(0).visits++;
    return members.get(0);
  }
}
