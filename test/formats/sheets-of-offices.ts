/** Made-up sheets from offices and schools, with what each means. The meanings are model-labelled. */
export const SHEETS_OF_OFFICES = {
  "seniority before bids for shifts": {
    text: "Officer,Seniority,Days,Swing,Graves\nO1,12,1,2,3\nO2,3,2,1,3\nO3,7,1,3,2\nO4,20,3,1,2",
    asks: "ignore",
    options: { ignore: "Seniority" },
    means: { scores: "1 2 3 / 2 1 3 / 1 3 2 / 3 1 2" },
  },
  "years of service after the ratings": {
    text: "Clerk,Filing,Phones,Front desk,Years\nC1,4,2,5,11\nC2,3,5,1,24\nC3,2,4,4,8\nC4,5,1,3,17",
    asks: "ignore",
    options: { ignore: "Years" },
    means: { scores: "4 2 5 / 3 5 1 / 2 4 4 / 5 1 3" },
  },
  "a team number before the ratings": {
    text: "Agent,Team,Chat,Mail,Calls\nA1,1,80,65,72\nA2,1,55,90,68\nA3,2,77,70,95\nA4,2,60,85,74\nA5,3,91,58,66",
    asks: "ignore",
    options: { ignore: "Team" },
    means: { scores: "80 65 72 / 55 90 68 / 77 70 95 / 60 85 74 / 91 58 66" },
  },
  "Norwegian: a first row with the most in each group": {
    text: "Navn;Tur;Kino;Bad\nMaks antall;2;2;1\nN1;1;2;3\nN2;2;1;3\nN3;3;2;1\nN4;1;3;2\nN5;2;1;3",
    means: { most: "/ 2 2 1" },
  },
  "Croatian: a last row of places under names": {
    text: "Ime,Zbor,Šah,Ples\nJedan,5,3,4\nDva,2,5,3\nTri,4,4,1\nČetiri,3,1,5\nPet,5,2,2\nBroj mjesta,2,2,2",
    asks: "margins",
    options: { margins: "row" },
    means: { most: "/ 2 2 2" },
  },
  "a row of room numbers under the headings": {
    text: "Speaker,Morning,Noon,Evening\nRoom,101,204,310\nLee,3,5,1\nKay,4,2,5\nJo,1,4,3",
    asks: "ignore",
    options: { ignore: "Room" },
    means: { rows: "Lee|Kay|Jo" },
  },
  "a count of the choices under a ranking": {
    text: "Name,Art,Band,Golf\nP1,1,2,3\nP2,1,3,2\nP3,2,1,3\nP4,3,2,1\nFirst choices,2,1,1",
    means: { rows: "P1|P2|P3|P4" },
  },
  "a status beside the choices": {
    text: "Pupil,Status,Choice 1,Choice 2\nP1,active,Art,Band\nP2,active,Band,Golf\nP3,active,Golf,Art",
    means: { scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "choices for two terms": {
    text: "Pupil,Autumn 1st choice,Autumn 2nd choice,Spring 1st choice,Spring 2nd choice\nP1,Art,Band,Golf,Art\nP2,Band,Golf,Art,Band\nP3,Golf,Art,Band,Golf",
    asks: "score",
    options: { score: "2,3" },
    means: { scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "a list of scores with their year": {
    text: "Coach,Squad,Season,Rating\nK1,U10,2026,7\nK1,U12,2026,4\nK2,U10,2026,5\nK2,U12,2026,9",
    asks: "score",
    options: { score: "Rating" },
    means: { scores: "7 4 / 5 9", most: "/" },
  },
  "a list of routes with a limit on each": {
    text: "From,To,Cost,Capacity\nA,X,4,10\nA,Y,6,25\nB,X,5,15\nB,Y,3,30",
    asks: "score",
    options: { score: "Cost" },
    means: { scores: "4 6 / 5 3" },
  },
  "a difference beside two offers": {
    text: "Item,Vendor North,Vendor South,Vendor West,Spread\nDesks,120,135,110,25\nChairs,80,72,95,23\nLamps,30,41,33,11\nShelves,66,60,90,30",
    means: { columns: "Vendor North|Vendor South|Vendor West" },
  },
  "Persian: its own digits and margins": {
    text: "انبار,الف,ب,عرضه\nیک,۴,۶,۳۰\nدو,۵,۳,۲۰\nتقاضا,۲۵,۲۵,۵۰",
    asks: "margins",
    options: { margins: "both" },
    means: { scores: "4 6 / 5 3", most: "30 20 / 25 25" },
  },
  "percentages with a mean in another language": {
    text: "Operario;Torno;Fresa;Prensa;Promedio\nO1;90%;70%;80%;80%\nO2;60%;85%;65%;70%\nO3;75%;95%;100%;90%",
    means: { scores: "0.9 0.7 0.8 / 0.6 0.85 0.65 / 0.75 0.95 1" },
  },
};
