/** The events of a run, as the records from which their Avro schemas are derived. */
package org.choremarket.internal.events;
