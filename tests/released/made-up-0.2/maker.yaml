# Made up. It uses every key.
name: Example Winches
logo: logo.svg
colour: "#1f6f54"
email: sales@maker.example
phone: +44 20 7946 0000
website: https://maker.example

valid:
  label: Add to cart
  link: https://shop.maker.example/cart?item={code}&family={family}&verdict={verdict}&job={job}&checks={checks}
on request:
  label: Ask for a quote
  mail: quotes@maker.example
