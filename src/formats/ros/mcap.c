/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The MCAP container with one channel of ROS 2 messages, and the CDR encoding of those. */
#include "formats/ros/mcap.h"

enum { OP_HEADER = 1, OP_FOOTER, OP_SCHEMA, OP_CHANNEL, OP_MESSAGE, OP_STATISTICS = 0x0b, OP_DATA_END = 0x0f };

#define MAGIC "\x89MCAP0\r\n"
#define ONLY_ID 1 /* of the schema and of the channel */
#define NO_CRC 0

static void put_integer(GString *out, guint64 value, gsize size) {
  guint64 little_endian = GUINT64_TO_LE(value);
  g_string_append_len(out, (const char *)&little_endian, size);
}

static void put_text(GString *out, const char *text) {
  put_integer(out, strlen(text), 4);
  g_string_append(out, text);
}

/* Returns where the body begins, for end_record() to fill in its length. */
static gsize begin_record(GString *out, guint8 opcode) {
  put_integer(out, opcode, 1);
  put_integer(out, 0, 8);
  return out->len;
}

static void end_record(GString *out, gsize body) {
  guint64 length = GUINT64_TO_LE(out->len - body);
  memcpy(out->str + body - sizeof length, &length, sizeof length);
}

static void put_channel(GString *out, const CornuMcapChannel *channel) {
  gsize record = begin_record(out, OP_SCHEMA);
  put_integer(out, ONLY_ID, 2);
  put_text(out, channel->type);
  put_text(out, "ros2msg");
  put_text(out, channel->definition);
  end_record(out, record);

  static const char qos_key[] = "offered_qos_profiles";
  record = begin_record(out, OP_CHANNEL);
  put_integer(out, ONLY_ID, 2);
  put_integer(out, ONLY_ID, 2);
  put_text(out, channel->topic);
  put_text(out, "cdr");
  put_integer(out, 4 + strlen(qos_key) + 4, 4);
  put_text(out, qos_key);
  put_text(out, "");
  end_record(out, record);
}

void cornu_mcap_begin(CornuMcap *mcap, GString *out, CornuMcapChannel channel) {
  *mcap = (CornuMcap){out, channel};
  g_string_append(out, MAGIC);
  gsize record = begin_record(out, OP_HEADER);
  put_text(out, "ros2");
  put_text(out, "cornu");
  end_record(out, record);
  put_channel(out, &channel);
}

static void put_statistics(const CornuMcap *mcap) {
  GString *out = mcap->out;
  gsize record = begin_record(out, OP_STATISTICS);
  put_integer(out, mcap->n_messages, 8);
  put_integer(out, 1, 2); /* schemas */
  put_integer(out, 1, 4); /* channels */
  put_integer(out, 0, 4); /* attachments */
  put_integer(out, 0, 4); /* metadata */
  put_integer(out, 0, 4); /* chunks */
  put_integer(out, 0, 8); /* the first time */
  put_integer(out, mcap->last_time, 8);
  put_integer(out, 2 + 8, 4); /* the bytes of the counts by channel */
  put_integer(out, ONLY_ID, 2);
  put_integer(out, mcap->n_messages, 8);
  end_record(out, record);
}

void cornu_mcap_end(CornuMcap *mcap) {
  GString *out = mcap->out;
  gsize record = begin_record(out, OP_DATA_END);
  put_integer(out, NO_CRC, 4);
  end_record(out, record);

  gsize summary = out->len;
  put_channel(out, &mcap->channel);
  put_statistics(mcap);

  record = begin_record(out, OP_FOOTER);
  put_integer(out, summary, 8);
  put_integer(out, 0, 8); /* no summary offsets */
  put_integer(out, NO_CRC, 4);
  end_record(out, record);
  g_string_append(out, MAGIC);
}

void cornu_mcap_begin_message(CornuMcap *mcap, CornuRosTime time) {
  GString *out = mcap->out;
  mcap->last_time = (guint64)time.sec * 1000000000 + time.nanosec;
  mcap->record = begin_record(out, OP_MESSAGE);
  put_integer(out, ONLY_ID, 2);
  put_integer(out, mcap->n_messages++, 4);
  put_integer(out, mcap->last_time, 8);    /* logged */
  put_integer(out, mcap->last_time, 8);    /* published */
  g_string_append_len(out, "\0\1\0\0", 4); /* little-endian CDR */
  mcap->payload = out->len;
}

void cornu_mcap_end_message(CornuMcap *mcap) {
  end_record(mcap->out, mcap->record);
}

static void put_aligned(CornuMcap *mcap, guint64 value, gsize size) {
  while ((mcap->out->len - mcap->payload) % size != 0)
    g_string_append_c(mcap->out, '\0');
  put_integer(mcap->out, value, size);
}

void cornu_mcap_put_u32(CornuMcap *mcap, guint32 value) {
  put_aligned(mcap, value, sizeof value);
}

void cornu_mcap_put_doubles(CornuMcap *mcap, const double *values, guint count) {
  for (guint i = 0; i < count; i++) {
    guint64 bits;
    memcpy(&bits, &values[i], sizeof bits);
    put_aligned(mcap, bits, sizeof bits);
  }
}

void cornu_mcap_put_string(CornuMcap *mcap, const char *text) {
  cornu_mcap_put_u32(mcap, strlen(text) + 1);
  g_string_append_len(mcap->out, text, strlen(text) + 1);
}

void cornu_mcap_put_time(CornuMcap *mcap, CornuRosTime time) {
  cornu_mcap_put_u32(mcap, time.sec);
  cornu_mcap_put_u32(mcap, time.nanosec);
}
