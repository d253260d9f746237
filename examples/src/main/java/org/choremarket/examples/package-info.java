/** Shows the Java API at work. */
package org.choremarket.examples;
