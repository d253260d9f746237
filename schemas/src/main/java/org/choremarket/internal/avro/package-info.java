/** Derives Avro schemas from the event records, and encodes them without boxing their arrays. */
package org.choremarket.internal.avro;
