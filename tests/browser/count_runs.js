// Counts the runs of its script that a page has asked Streamlit for, and those that have been answered.
(() => {
  const [NEW_RUN, RUN_ENDED, ASK_FOR_A_RUN] = [4, 6, 11]; // fields of Streamlit's messages
  const CUT_SHORT = 2; // by another run
  const runs = (window.sortplanRuns = { asked: 0, begun: 0, answered: 0 });

  // A protocol buffer's outer fields, with the value or the length of each.
  function fieldsOf(data) {
    const [bytes, fields] = [new Uint8Array(data), new Map()];
    let at = 0;
    function number() {
      for (let value = 0, scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    }
    while (at < bytes.length) {
      const [tag, value] = [number(), number()];
      fields.set(tag >> 3, value);
      if ((tag & 7) === 2) at += value;
    }
    return fields;
  }

  function hear({ data }) {
    const fields = fieldsOf(data);
    if (fields.has(NEW_RUN)) runs.begun = runs.asked;
    if (fields.has(RUN_ENDED) && fields.get(RUN_ENDED) !== CUT_SHORT) runs.answered = runs.begun;
  }

  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    this.addEventListener("message", hear);
    if (fieldsOf(data).has(ASK_FOR_A_RUN)) runs.asked += 1;
    send.call(this, data);
  };
})();
