/** The managers, who post prices, and their tallies, which turn bids into excess supply. */
package org.choremarket.internal.manager;
