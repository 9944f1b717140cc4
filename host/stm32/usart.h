/* Every USART prints to the terminal, and the first that listens takes the serial input. */
#ifndef USART_H
#define USART_H

/* Call it when serial input is waiting. */
void usart_feed(void);

#endif
